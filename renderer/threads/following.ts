import type { AccountState } from '../../client/state'
import type { ThreadMarker } from '../../protocol/threads'

/** The followed threads of a channel that have unread replies, the latest first. */
export function unreadThreadsIn({ threads }: AccountState, channelId: string): ThreadMarker[] {
  return Object.values(threads)
    .filter(({ channel_id }) => channel_id === channelId)
    .sort((a, b) => b.last_seq - a.last_seq)
}
