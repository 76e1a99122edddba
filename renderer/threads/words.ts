import { defineWords } from '../i18n/words'

export const t = defineWords('threads', {
  thread: 'Thread',
  unreadThreads: 'Threads with new replies',
  newReplies: '{count} new reply | {count} new replies',
  markAllRead: 'Mark all as read',
  showMore: 'Show more',
  caughtUp: 'You are caught up',
  caughtUpAdvice: 'Threads that you start, reply in or are named in show here when others reply.',
  replies: '{count} reply | {count} replies',
  new: '{count} new',
  lastReply: 'Last reply {moment}',
  unsent: '{count} reply not sent | {count} replies not sent',
})
