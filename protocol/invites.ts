import { z } from 'zod'
import { boundedCount, empty, id, secret, timestamp } from './fields'
import { method } from './method'

/** An `audience` is anonymous, and gets the polls and questions of one channel and nothing else. */
const role = z.enum(['member', 'guest', 'audience'])

export const invite = z.object({
  id,
  code: z.string(),
  link: z.string(),
  /** The same invite for a browser. An older server has none, and no `role`. */
  web_link: z.string().optional(),
  role: role.optional(),
  channel_id: id.optional(),
  created_by: id.nullable(),
  created_at: timestamp,
  expires_at: timestamp.nullable(),
  max_uses: z.int().nullable(),
  uses: z.int(),
})

export type Invite = z.infer<typeof invite>

const WEEK = 7 * 24 * 60 * 60 * 1000

export const inviteMethods = {
  /**
   * With `invite`. An `audience` needs a `channel_id`, and `manage_polls` there. `null` means no
   * expiry, or any number of uses. An older server ignores `role` and makes an invite for members,
   * so check the `role` in the reply.
   */
  'invite.create': method(
    z.object({
      lifetime_ms: boundedCount('An invite’s lifetime in milliseconds', 'invite_lifetime_ms')
        .nullable()
        .default(WEEK),
      max_uses: boundedCount('An invite’s number of uses', 'invite_uses').nullable().default(null),
      role: role.default('member'),
      channel_id: id.optional(),
    }),
    z.object({ invite }),
  ),
  /**
   * With `invite`. Those that can still be used, and that the caller could have made, newest first.
   * Without `all` only those for members: an older app takes any of them for one.
   */
  'invite.list': method(
    z.object({ all: z.boolean().default(false) }),
    z.object({ invites: z.array(invite) }),
  ),
  /** With `invite`. */
  'invite.revoke': method(z.object({ invite_id: id }), empty),
  /**
   * For whoever could invite that audience. Signs all of it out, and revokes its invites. Its votes
   * and questions stay.
   */
  'invite.dismiss_audience': method(z.object({ channel_id: id }), empty),
  /** For anyone. Fails with `invite_invalid`, saying why: expired, used up, revoked, unknown. */
  'invite.check': method(
    z.object({ code: secret }),
    z.object({
      role: z.enum(['owner', ...role.options]),
      invited_by: z.string().nullable(),
      /** For an audience. */
      channel_name: z.string().optional(),
    }),
  ),
}
