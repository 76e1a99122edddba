import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'

/** Where one composer writes. It never moves: another conversation gets another composer. */
export interface Place {
  account: () => AccountView
  channel: () => Channel
  thread: { id: string; seq: number } | undefined
}
