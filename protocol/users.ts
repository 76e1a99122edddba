import { z } from 'zod'
import { boundedCount, empty, id, timestamp } from './fields'
import { method } from './method'

export const user = z.object({
  id,
  username: z.string(),
  role: z.enum(['owner', 'admin', 'member']),
  created_at: timestamp,
})

/** Only its holder is told an account's email address. */
export const ownUser = user.extend({ email: z.string() })

export const presence = z.object({ user_id: id, status: z.enum(['online', 'offline']) })

export type User = z.infer<typeof user>
export type OwnUser = z.infer<typeof ownUser>
export type Role = User['role']
export type Presence = z.infer<typeof presence>

export const userMethods = {
  /** By name. `next` is the `after` of the following page. */
  'user.list': method(
    z.object({
      after: z.string().max(1000).optional(),
      limit: boundedCount('A page of people', 'user_page').optional(),
    }),
    z.object({ users: z.array(user), next: z.string().nullable() }),
  ),
  /** Everyone with whom the caller has exchanged a direct message or a call, latest first. */
  'contact.list': method(empty, z.object({ users: z.array(user) })),
}

export const userEvents = {
  'user.created': z.object({ user }),
  'presence.changed': presence,
}
