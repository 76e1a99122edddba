import { z } from 'zod'
import { category } from './categories'
import { channel, membership } from './channels'
import { message } from './messages'
import { method } from './method'
import { announcement } from './oversight'
import { poll } from './polls'
import { question } from './questions'
import { role } from './roles'
import { threadMarker } from './threads'
import { serverInfo } from './server'
import { ownUser, presence, user } from './users'
import { room } from './voice'

export const snapshot = z.object({
  cursor: z.string(),
  server: serverInfo,
  me: ownUser,
  users: z.array(user),
  /** Those who are not offline. */
  presence: z.array(presence),
  channels: z.array(channel),
  memberships: z.array(membership),
  /** The followed threads that have unread replies. */
  threads: z.array(threadMarker),
  /** Those of the user's channels that the user may see. */
  polls: z.array(poll),
  /** Those that are not empty, of the channels that the user sees. */
  rooms: z.array(room),
  /** An older server sends none of the next five. */
  roles: z.array(role).optional(),
  categories: z.array(category).optional(),
  announcements: z.array(announcement).optional(),
  questions: z.array(question).optional(),
  open_reports: z.int().optional(),
  /**
   * True if the given cursor was honoured: `messages` is then all that was sent or changed since in
   * the user's channels, as it is now.
   * False if it was absent, too old or from another history: `messages` is then the
   * latest few of the most active channels, and cached messages are no longer to be trusted.
   */
  resumed: z.boolean(),
  /** By `revision`. */
  messages: z.array(message),
})

export type Snapshot = z.infer<typeof snapshot>

export const syncMethods = {
  /**
   * On a socket. Every change after the snapshot follows as an event, and none comes before the
   * reply.
   */
  'sync.start': method(z.object({ cursor: z.string().max(200).nullish() }), snapshot),
}
