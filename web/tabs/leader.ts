import { Accounts } from '../../client/accounts'
import { Alerts } from '../../client/alerts/alerts'
import { findCall } from '../../client/alerts/summary'
import type { CommandName, Push } from '../../client/bridge'
import type { Handlers } from '../../client/commands'
import { clientCommands, runCommand, toOutcome } from '../commands'
import { Dialler } from '../network/dial'
import { renewPasses } from '../network/passes'
import { transfer } from '../network/transfer'
import { Notifications } from '../page/notifications'
import { readSettings } from '../page/settings'
import type { Shelf } from '../storage/shelf'
import { wording } from '../words'
import { Followers } from './followers'
import { boxes, lifeLock, Mailbox, type FromLeader, type ToAll, type ToLeader } from './letters'
import { hangUpUnlessRung } from './talk'

const RENEW_EVERY_MS = 60 * 60_000
/** Pictures drawn from the cache need a pass, but a dead network must not hold up the page. */
const FIRST_PASS_MS = 800

export interface Reign {
  term: number
  /** The tab that this runs in. */
  tab: string
  over: AbortSignal
}

export function trouble(what: string, error: unknown): void {
  console.error(what, error)
}

/** Runs the browser's clients, for every tab: what the main process does on the desktop. */
export class Leader {
  private readonly all = new Mailbox<ToAll>(boxes.all)
  private readonly notifications = new Notifications()
  private readonly dialler: Dialler
  private readonly accounts: Accounts
  private readonly followers: Followers
  private readonly alerts: Alerts
  /** Each tab has its own, since each may be at a different step of joining. */
  private readonly handlers = new Map<string, Partial<Handlers>>()

  constructor(
    private readonly reign: Reign,
    private readonly shelf: Shelf,
  ) {
    this.dialler = new Dialler({
      prepare: () => renewPasses(shelf.tokens),
      opened: () => this.all.post({ kind: 'connected' }),
    })
    this.accounts = new Accounts({ dial: this.dialler.dial, transfer }, shelf, {
      push: (push) => this.push(push),
      news: (account, news) => this.alerts.news(account, news),
      trouble,
    })
    this.followers = new Followers(this.accounts)
    this.alerts = new Alerts(
      {
        settings: readSettings,
        attended: () => this.followers.attention !== null,
        // A notification can bring forward only the tab that raised it.
        show: () => window.focus(),
        ask: (intent) => {
          window.focus()
          this.followers
            .get(reign.tab)
            ?.box.post({ kind: 'push', push: { type: 'intent', intent } })
        },
      },
      this.notifications,
      wording,
    )
  }

  get engaged(): boolean {
    return this.followers.engaged
  }

  async start(): Promise<void> {
    const { over } = this.reign
    try {
      over.throwIfAborted()
      await this.accounts.load()
      over.throwIfAborted()
    } catch (error) {
      this.stop()
      throw error
    }
    const renewing = setInterval(() => void renewPasses(this.shelf.tokens), RENEW_EVERY_MS)
    addEventListener('pagehide', () => this.leave(), { signal: over })
    over.addEventListener('abort', () => {
      clearInterval(renewing)
      this.stop()
    })
    const patience = new Promise((resolve) => setTimeout(resolve, FIRST_PASS_MS))
    await Promise.race([renewPasses(this.shelf.tokens), patience])
  }

  hear(letter: ToLeader): void {
    if (this.reign.over.aborted) return
    const { tab } = letter
    if (letter.kind === 'hello') return this.greet(letter)
    const follower = this.followers.get(tab)
    if (!follower) return
    if (letter.kind === 'command') {
      void toOutcome(() => this.run(tab, letter.name, letter.params)).then((outcome) =>
        follower.box.post({ kind: 'outcome', id: letter.id, outcome }),
      )
    } else if (letter.kind === 'wake') {
      for (const { client } of this.accounts.all()) client.wake()
    } else {
      follower.attention = letter.attention
      this.followers.settle()
      this.refresh()
    }
  }

  private greet({ tab, attention, talk }: Extract<ToLeader, { kind: 'hello' }>): void {
    if (this.followers.get(tab)) return
    const { term, over } = this.reign
    const { accounts, dialler, shelf } = this
    this.handlers.set(tab, clientCommands(accounts, dialler.dial, shelf.guestSecret))
    this.followers.add(tab, { box: new Mailbox<FromLeader>(boxes.tab(term, tab)), attention }, talk)
    this.refresh()
    navigator.locks
      .request(lifeLock(tab), { signal: over }, () => this.forget(tab))
      .catch(() => undefined)
  }

  private forget(tab: string): void {
    void this.handlers.get(tab)?.['join.close']?.({})
    this.handlers.delete(tab)
    this.followers.remove(tab)
    this.refresh()
  }

  private run(tab: string, name: CommandName, params: unknown): Promise<unknown> {
    const handlers = this.handlers.get(tab) ?? {}
    return this.followers.run(tab, name, () => runCommand(handlers, name, params))
  }

  private push(push: Push): void {
    if (this.reign.over.aborted) return
    this.followers.push(push)
    if (push.type !== 'account_update') return
    this.alerts.update(push.account_id, push)
    this.refresh()
  }

  private refresh(): void {
    this.alerts.viewing = this.followers.attention?.viewing ?? null
    this.alerts.call(findCall(this.accounts.views(), wording))
    for (const { client } of this.accounts.all()) client.setIdle(this.followers.idle)
  }

  /** The tab is closing. Its own call ends with it, and another tab's must not. */
  private leave(): void {
    if (this.followers.hasVoice(this.reign.tab)) this.accounts.all().forEach(hangUpUnlessRung)
    this.notifications.withdrawAll()
    if (this.accounts.all().some(({ client }) => client.talking)) this.dialler.dropAll()
  }

  private stop(): void {
    this.followers.close()
    this.all.close()
    this.notifications.withdrawAll()
    // First, so that the server does not hear the clients hang up.
    this.dialler.dropAll()
    void this.accounts
      .close()
      .catch((error: unknown) => trouble('The caches could not be closed', error))
      .finally(() => this.shelf.close())
  }
}
