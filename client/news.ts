import type { Message } from '../protocol/messages'
import { isNews } from '../protocol/text/unread'
import type { AccountState } from './state'

/** Among `messages`, those that are unread, in a channel or a followed thread, and new to `before`. */
export function findNews(
  before: AccountState,
  after: AccountState,
  messages: Message[],
): Message[] {
  return messages.filter((message) => {
    const { channel_id, in_thread, seq } = message
    const marker = in_thread ? after.threads[in_thread.id] : after.memberships[channel_id]
    const known = before.memberships[channel_id]?.last_seq ?? 0
    return marker && seq > Math.max(marker.read_seq, known) && isNews(message, after.me.id)
  })
}
