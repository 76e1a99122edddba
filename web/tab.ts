import { countUnread } from '../client/alerts/summary'
import type { AccountView, AppView, CommandName, Outcome, Push } from '../client/bridge'
import { isActive } from '../client/call-state'
import type { Handlers } from '../client/commands'
import { ParlorError } from '../protocol/errors'
import { applyPush } from '../renderer/bridge/pushes'
import { runCommand, toOutcome } from './commands'
import { firstView } from './first-view'
import { Address } from './page/address'
import { watchAttention, watchNetwork } from './page/attention'
import { titleBadge } from './page/badge'
import { CallControls } from './page/call-controls'
import { copy, saveFile } from './page/handing-over'
import { reloadWhenStale } from './page/reloading'
import { changeSettings, readSettings, watchSettings } from './page/settings'
import { applyTheme } from './page/theme'
import { Election } from './tabs/election'
import { Errands } from './tabs/errands'
import { explainStorage, Leading } from './tabs/leading'
import { lifeLock, type Attention, type Talk } from './tabs/letters'
import { LeaderLine } from './tabs/line'
import { isEngaged } from './tabs/talk'

/** One tab's side of the bridge. It does what needs this tab, and hands the rest to the leader. */
export class Tab {
  readonly listeners = new Set<(push: Push) => void>()
  private readonly id = crypto.randomUUID()
  private readonly address = new Address(() => this.openLink())
  private readonly errands = new Errands()
  private readonly showUnread = titleBadge()
  private readonly controls = new CallControls((down) => this.push({ type: 'push_to_talk', down }))
  private readonly line = new LeaderLine(this.id, {
    introduce: () => ({ attention: this.attention, talk: this.talk }),
    welcomed: (accounts) => this.takeAccounts(accounts),
    push: (push) => this.push(push),
  })
  private readonly handlers: Partial<Handlers> = {
    ...this.controls.commands(),
    'app.load': () => this.load(),
    'app.viewing': ({ conversation }) => this.attend({ viewing: conversation }),
    'app.copy': copy,
    'file.save': saveFile,
    'settings.update': (change) => {
      changeSettings(change)
      this.followSettings()
    },
  }
  private attention: Attention = {
    ...watchAttention((presence) => this.attend(presence)),
    viewing: null,
  }
  private view: AppView = firstView(this.attention.attended)
  private leading: Leading | null = null
  private loaded = false

  start(): void {
    applyTheme(this.view.settings.theme)
    watchSettings(() => this.followSettings())
    watchNetwork((moved) => {
      this.line.wake()
      if (moved) this.push({ type: 'network_changed' })
    })
    // The others have taken this tab for closed.
    addEventListener('pageshow', ({ persisted }) => persisted && location.reload())
    const election = new Election({
      lead: (term, over, resign) =>
        (this.leading = new Leading({ term, tab: this.id, over }, resign)),
      follow: (term) => this.line.follow(term),
      connected: reloadWhenStale(() => this.busy),
    })
    navigator.locks
      .request(lifeLock(this.id), () => new Promise(() => election.start()))
      .catch((error: unknown) => this.line.giveUp(explainStorage(error)))
  }

  send(name: CommandName, params: unknown): Promise<Outcome<unknown>> {
    if (Object.hasOwn(this.handlers, name)) {
      return toOutcome(() => runCommand(this.handlers, name, params))
    }
    this.errands.note(name, params)
    if (name === 'join.close') this.address.forget()
    const outcome = this.line.send(name, params)
    if (name.startsWith('join.')) void outcome.then((result) => this.noteArrival(result))
    return outcome
  }

  private async load(): Promise<AppView> {
    const failure = await this.line.ready()
    if (failure) throw ParlorError.received(failure)
    this.loaded = true
    if (this.address.hasTicket || this.view.accounts.length === 0) this.openLink()
    return this.view
  }

  private openLink(): void {
    this.push({ type: 'intent', intent: { name: 'open_link', link: this.address.link } })
  }

  private noteArrival(outcome: Outcome<unknown>): void {
    if (!outcome.ok || (outcome.value as { step?: string } | undefined)?.step !== 'done') return
    this.errands.knock = null
    this.address.forget()
  }

  private get talk(): Talk | null {
    const account = this.view.accounts.find(isEngaged)
    if (!account) return null
    return {
      account_id: account.id,
      call: account.call,
      seat: account.seat,
      flags: this.errands.flags,
    }
  }

  /** Whether a reload would cost anything. Drafts and the outbox are stored, and a dialog's form is not. */
  private get busy(): boolean {
    return (
      this.view.accounts.some((account) => isEngaged(account) || isActive(account.call)) ||
      this.leading?.engaged === true ||
      this.line.busy ||
      this.errands.attaching ||
      document.querySelector('[role="dialog"], [data-recording]') !== null
    )
  }

  private attend(change: Partial<Attention>): void {
    this.attention = { ...this.attention, ...change }
    this.line.report(this.attention)
    const { attended } = this.attention
    const { system } = this.view
    if (attended === system.attended) return
    this.push({ type: 'app', patch: { system: { ...system, attended } } })
  }

  private followSettings(): void {
    const settings = readSettings()
    applyTheme(settings.theme)
    this.push({ type: 'app', patch: { settings } })
  }

  /** A new leader starts from the cache, which may lack the last moment of what this tab has seen. */
  private takeAccounts(accounts: AccountView[]): void {
    const known = this.view.accounts.map(({ id }) => id)
    for (const account_id of known) {
      if (accounts.some(({ id }) => id === account_id)) continue
      this.push({ type: 'account_removed', account_id })
    }
    for (const account of accounts) {
      const update = { account_id: account.id, patch: account, messages: [], history_reset: true }
      if (known.includes(account.id)) this.push({ type: 'account_update', ...update })
      else this.push({ type: 'account', account })
    }
    const { knock } = this.errands
    if (knock) void this.line.send(knock.name, knock.params)
  }

  private push(push: Push): void {
    this.view = applyPush(this.view, push)
    const { accounts, settings } = this.view
    if (this.loaded) for (const listener of this.listeners) listener(push)
    if (push.type === 'push_to_talk') return
    this.showUnread(countUnread(accounts))
    this.controls.follow(accounts.some(isEngaged), settings)
  }
}
