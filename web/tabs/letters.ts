import type { AccountView, CommandName, CommandParams, Outcome, Push } from '../../client/bridge'
import type { CallState, SeatState } from '../../client/view'
import type { Failure } from '../../protocol/errors'
import type { VoiceFlags } from '../../protocol/voice'
import { scoped } from '../site'

/* What the tabs of one browser tell each other. The leader's own tab is no exception. */

export interface Attention {
  attended: boolean
  /** When it last was, or was opened. The latest tab is the one that rings. */
  attended_at: number
  idle: boolean
  viewing: CommandParams<'app.viewing'>['conversation']
}

/** The call or the seat whose sound is in a tab, for a new leader to take up with the server. */
export interface Talk {
  account_id: string
  call: CallState
  seat: SeatState
  flags: Partial<VoiceFlags>
}

/** A later leader has a higher term. */
export type ToAll = { kind: 'who' } | { kind: 'leading'; term: number } | { kind: 'connected' }

export type ToLeader = { tab: string } & (
  | { kind: 'hello'; attention: Attention; talk: Talk | null }
  | { kind: 'attention'; attention: Attention }
  | { kind: 'wake' }
  | { kind: 'command'; id: number; name: CommandName; params: unknown }
)

export type FromLeader =
  | { kind: 'welcome'; accounts: AccountView[] }
  /** It could not open the storage. Another `hello` makes it try again. */
  | { kind: 'failed'; failure: Failure }
  | { kind: 'push'; push: Push }
  | { kind: 'outcome'; id: number; outcome: Outcome<unknown> }

/** A `BroadcastChannel` for one kind of letter. It does not hear what it posts itself. */
export class Mailbox<Letter> {
  private readonly channel: BroadcastChannel
  private open = true

  constructor(name: string, hear?: (letter: Letter) => void) {
    this.channel = new BroadcastChannel(scoped(name))
    if (hear) this.channel.onmessage = ({ data }) => hear(data as Letter)
  }

  post(letter: Letter): void {
    if (this.open) this.channel.postMessage(letter)
  }

  close(): void {
    this.open = false
    this.channel.close()
  }
}

export const boxes = {
  all: 'all',
  leader: (term: number): string => `leader/${term}`,
  tab: (term: number, tab: string): string => `tab/${term}/${tab}`,
}

/** Held for as long as the tab lives, so whoever gets it next knows that the tab is gone. */
export function lifeLock(tab: string): string {
  return scoped(`alive/${tab}`)
}
