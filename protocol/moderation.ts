import { z } from 'zod'
import { boundedCount, boundedText, empty, id, tidy, timestamp } from './fields'
import { method } from './method'
import { sanction, user } from './users'

export const reason = boundedText('A reason', 'reason_characters', tidy)

const aboutUser = z.object({ user_id: id })
const withReason = aboutUser.extend({ reason: reason.default('') })
const sentence = withReason.extend({
  /** Without it, the sanction has no end. */
  duration_ms: boundedCount('A duration in milliseconds', 'sanction_ms').nullish(),
})

/** A person, as those who moderate see them. */
const member = user.extend({
  sanction: sanction.optional(),
  last_seen_at: timestamp.nullable(),
})

export type Member = z.infer<typeof member>

export const moderationMethods = {
  /**
   * That person’s direct messages, calls and group invitations fail with `blocked`. Ends a call
   * with them.
   */
  'user.block': method(aboutUser, empty),
  /** Takes a block back. */
  'user.unblock': method(aboutUser, empty),

  /**
   * With `silence`, for a lower rank. Replaces a silence. Changes nothing for someone who is
   * banned.
   */
  'user.silence': method(sentence, empty),
  /** With `kick`, for a lower rank. Signs all of their devices out. They may sign in again. */
  'user.kick': method(withReason, empty),
  /**
   * With `ban`, for a lower rank. Replaces a ban. A silence that outlasts it is in force again when
   * it runs out. Their devices are kept, and work again when the ban ends. Revokes the invites that
   * they made.
   */
  'user.ban': method(sentence, empty),
  /**
   * Lifts a silence, or a ban with any silence beneath it, for whoever could impose it. Harmless to
   * repeat.
   */
  'user.reactivate': method(aboutUser, empty),

  /** For whoever may silence, kick or ban, manage roles or delete accounts. */
  'member.get': method(aboutUser, z.object({ member })),
  /**
   * For those who may call `member.get`. By name. An audience is listed only under `silenced` and
   * `banned`.
   */
  'member.list': method(
    z.object({
      query: boundedText('A search', 'search_characters').default(''),
      only: z.enum(['silenced', 'banned', 'guests']).optional(),
      after: z.string().max(1000).optional(),
      limit: boundedCount('A page of people', 'user_page').default(50),
    }),
    z.object({ members: z.array(member), next: z.string().nullable() }),
  ),
}
