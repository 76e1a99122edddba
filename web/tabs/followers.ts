import type { Accounts } from '../../client/accounts'
import type { AccountView, CommandName, Push } from '../../client/bridge'
import { ParlorError } from '../../protocol/errors'
import { t } from '../words'
import type { Attention, FromLeader, Mailbox, Talk } from './letters'
import { silenced, silencedPush } from './silence'
import { hangUpUnlessRung, isEngaged, takeUp, voiceOf } from './talk'

export interface Follower {
  box: Mailbox<FromLeader>
  attention: Attention
}

const BEGINNINGS: CommandName[] = ['call.start', 'call.accept', 'room.join']

/**
 * The tabs that the leader serves. One of them has the voice, and it alone sees calls and seats: the
 * tab that took the call, and between calls the one that was looked at last.
 */
export class Followers {
  private readonly tabs = new Map<string, Follower>()
  private voice: string | null = null
  /** From the answer until the server has connected the call. */
  private answering = false

  constructor(private readonly accounts: Accounts) {}

  get(tab: string): Follower | undefined {
    return this.tabs.get(tab)
  }

  get engaged(): boolean {
    return this.accounts.all().some(({ client }) => isEngaged(voiceOf(client)))
  }

  /** Of the tab that was looked at last, if it still is. */
  get attention(): Attention | null {
    const attention = this.tabs.get(this.latest() ?? '')?.attention
    return attention?.attended ? attention : null
  }

  get idle(): boolean {
    return !this.engaged && [...this.tabs.values()].every(({ attention }) => attention.idle)
  }

  hasVoice(tab: string): boolean {
    return tab === this.voice
  }

  add(tab: string, follower: Follower, talk: Talk | null): void {
    const account = this.accounts.all().find(({ record }) => record.id === talk?.account_id)
    if (talk && account && !this.engaged) {
      this.giveVoice(tab)
      takeUp(account.client, talk)
    }
    this.tabs.set(tab, follower)
    follower.box.post({ kind: 'welcome', accounts: this.viewsFor(tab) })
    this.settle()
  }

  remove(tab: string): void {
    this.tabs.get(tab)?.box.close()
    this.tabs.delete(tab)
    if (tab !== this.voice) return
    this.answering = false
    this.accounts.all().forEach(hangUpUnlessRung)
    this.settle()
  }

  push(push: Push): void {
    const userOf = (id: string): string =>
      this.accounts.all().find(({ record }) => record.id === id)?.record.identity.me.id ?? ''
    for (const [tab, { box }] of this.tabs) {
      const seen = tab === this.voice ? push : silencedPush(push, userOf)
      if (seen) box.post({ kind: 'push', push: seen })
    }
    this.settle()
  }

  /** Runs a tab's command, unless it would touch a call that is in another tab. */
  async run(tab: string, name: CommandName, command: () => unknown): Promise<unknown> {
    if (!BEGINNINGS.includes(name)) {
      return /^(call|room)\./.test(name) && tab !== this.voice ? undefined : command()
    }
    if (tab !== this.voice && (this.engaged || this.answering)) {
      throw new ParlorError('conflict', t('call_in_other_tab'))
    }
    this.giveVoice(tab)
    this.answering = true
    try {
      return await command()
    } catch (error) {
      this.answering = false
      throw error
    }
  }

  /** Moves the voice to where the person is, unless a call holds it. */
  settle(): void {
    const rung = this.accounts.all().some(({ client }) => client.calls.state.state === 'incoming')
    this.answering &&= rung
    if (!this.engaged && !this.answering) this.giveVoice(this.latest())
  }

  close(): void {
    for (const { box } of this.tabs.values()) box.close()
    this.tabs.clear()
  }

  private latest(): string | null {
    const rank = ({ attention: { attended, attended_at } }: Follower): number =>
      attended_at * (attended ? 2 : 1)
    return [...this.tabs].sort(([, a], [, b]) => rank(b) - rank(a))[0]?.[0] ?? null
  }

  private giveVoice(tab: string | null): void {
    const before = this.voice
    if (tab === before) return
    this.voice = tab
    for (const one of [before, tab]) {
      const box = this.tabs.get(one ?? '')?.box
      if (!one || !box) continue
      for (const { id: account_id, call, seat, rooms } of this.viewsFor(one)) {
        const update = { patch: { call, seat, rooms }, messages: [], history_reset: false }
        box.post({ kind: 'push', push: { type: 'account_update', account_id, ...update } })
      }
    }
  }

  private viewsFor(tab: string): AccountView[] {
    return this.accounts
      .views()
      .map((view) =>
        tab === this.voice
          ? { ...view, ...voiceOf(this.accounts.get(view.id).client) }
          : silenced(view, view.me.id),
      )
  }
}
