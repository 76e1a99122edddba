import { z } from 'zod'
import { boundedCount, boundedText, empty, id, tidy, timestamp } from './fields'
import { method } from './method'
import { sanction, user } from './users'

export const reason = boundedText('A reason', 'reason_characters', tidy)

const aboutUser = z.object({ user_id: id })
const withReason = aboutUser.extend({ reason: reason.default('') })
/** Without a duration it is for good. */
const sentence = withReason.extend({
  duration_ms: boundedCount('A duration in milliseconds', 'sanction_ms').nullish(),
})

/** A person, as those who moderate see them. */
const member = user.extend({
  sanction: sanction.optional(),
  last_seen_at: timestamp.nullable(),
})

export type Member = z.infer<typeof member>

export const moderationMethods = {
  /** For anyone. That person's direct messages and calls are refused, and they cannot add one to a group. */
  'user.block': method(aboutUser, empty),
  'user.unblock': method(aboutUser, empty),

  /** The rest reach only people of a lower rank. Silencing someone who is banned changes nothing. */
  'user.silence': method(sentence, empty),
  /** Signs all of their devices out. They may sign in again. */
  'user.kick': method(withReason, empty),
  /** Their devices are kept, and work again when the ban ends. */
  'user.ban': method(sentence, empty),
  /** Lifts a silence or a ban, for whoever could impose it. */
  'user.reactivate': method(aboutUser, empty),

  /** These two are for whoever may silence, kick or ban, manage roles or delete accounts. */
  'member.get': method(aboutUser, z.object({ member })),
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
