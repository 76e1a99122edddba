import type { AccountView, CommandName, Outcome, Push } from '../../client/bridge'
import type { Failure } from '../../protocol/errors'
import { t } from '../words'
import {
  boxes,
  Mailbox,
  type Attention,
  type FromLeader,
  type Talk,
  type ToLeader,
} from './letters'

export interface LineListener {
  introduce(): { attention: Attention; talk: Talk | null }
  /** From each new leader, before anything else. */
  welcomed(accounts: AccountView[]): void
  push(push: Push): void
}

/** A tab's line to whichever tab leads. */
export class LeaderLine {
  private out: Mailbox<ToLeader> | null = null
  private in: Mailbox<FromLeader> | null = null
  private state: 'waiting' | 'open' | 'failed' = 'waiting'
  private waiting: ((failure: Failure | null) => void)[] = []
  private readonly pending = new Map<number, (outcome: Outcome<unknown>) => void>()
  private commands = 0
  private obstacle: Failure | null = null

  constructor(
    private readonly tab: string,
    private readonly listener: LineListener,
  ) {}

  get busy(): boolean {
    return this.pending.size > 0
  }

  follow(term: number): void {
    // The last leader may or may not have acted on these, which is what `offline` means to a caller.
    const failure = { code: 'offline', message: t('leader_gone') }
    for (const settle of this.pending.values()) settle({ ok: false, failure })
    this.pending.clear()
    this.out?.close()
    this.in?.close()
    this.out = new Mailbox(boxes.leader(term))
    this.in = new Mailbox(boxes.tab(term, this.tab), (letter) => this.hear(letter))
    this.greet()
  }

  /** This tab can neither lead nor follow. */
  giveUp(failure: Failure): void {
    this.obstacle = failure
    this.hear({ kind: 'failed', failure })
  }

  /** Resolves once a leader serves this tab, or to why it cannot. */
  ready(): Promise<Failure | null> {
    if (this.state === 'open' || this.obstacle) return Promise.resolve(this.obstacle)
    if (this.state === 'failed') this.greet()
    return new Promise((resolve) => this.waiting.push(resolve))
  }

  async send(name: CommandName, params: unknown): Promise<Outcome<unknown>> {
    const failure = await this.ready()
    if (failure) return { ok: false, failure }
    const id = ++this.commands
    this.out?.post({ kind: 'command', tab: this.tab, id, name, params })
    return new Promise((resolve) => this.pending.set(id, resolve))
  }

  report(attention: Attention): void {
    if (this.state !== 'failed') this.out?.post({ kind: 'attention', tab: this.tab, attention })
  }

  wake(): void {
    if (this.state === 'open') this.out?.post({ kind: 'wake', tab: this.tab })
  }

  private greet(): void {
    this.state = 'waiting'
    this.out?.post({ kind: 'hello', tab: this.tab, ...this.listener.introduce() })
  }

  private hear(letter: FromLeader): void {
    if (letter.kind === 'push') return this.listener.push(letter.push)
    if (letter.kind === 'outcome') {
      this.pending.get(letter.id)?.(letter.outcome)
      return void this.pending.delete(letter.id)
    }
    const failure = letter.kind === 'failed' ? letter.failure : null
    this.state = failure ? 'failed' : 'open'
    if (letter.kind === 'welcome') this.listener.welcomed(letter.accounts)
    for (const resolve of this.waiting.splice(0)) resolve(failure)
  }
}
