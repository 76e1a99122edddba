import { countsAsUnread, type Message } from '../protocol/messages'
import type { AccountState } from './state'

/** What is worth a notification in one conversation. */
export interface News {
  latest: Message
  count: number
}

/** Among `messages`, those that are unread and that `before` did not know of, by conversation. */
export function findNews(before: AccountState, after: AccountState, messages: Message[]): News[] {
  const news = new Map<string, News>()
  for (const latest of messages) {
    const id = latest.channel_id
    const membership = after.memberships[id]
    if (!membership || !countsAsUnread(latest, after.me.id)) continue
    if (latest.seq <= Math.max(membership.read_seq, before.memberships[id]?.last_seq ?? 0)) continue
    news.set(id, { latest, count: (news.get(id)?.count ?? 0) + 1 })
  }
  return [...news.values()]
}
