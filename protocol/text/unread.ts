import type { Message } from '../messages'

/** One's own messages are no news, nor is a notice, or a call that one answered or declined. */
export function isNews(message: Message, readerId: string): boolean {
  const { author_id, deleted, notice, call } = message
  if (author_id === readerId || deleted || notice) return false
  return !call || (call.duration_ms === null && call.reason !== 'rejected')
}

/** For the channel's count. A reply within a thread counts for the thread's followers instead. */
export function countsAsUnread(message: Message, readerId: string): boolean {
  return isNews(message, readerId) && !message.in_thread
}

export function mentionsUser(message: Message, userId: string): boolean {
  if (!isNews(message, userId)) return false
  return message.mentions_everyone === true || (message.mentions?.includes(userId) ?? false)
}
