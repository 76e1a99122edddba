import { z } from 'zod'
import { boundedText, empty, id, sealed, sealedBriefly } from './fields'
import { messageText } from './messages'
import { method } from './method'

const typing = z.object({
  channel_id: id,
  thread_id: id.optional(),
  active: z.boolean().default(true),
  /** Live typing: the text so far. */
  text: messageText.optional(),
  sealed: sealed.optional(),
})

const effect = z.object({
  channel_id: id,
  effect: z.enum(['stars']),
  text: boundedText('An effect’s text', 'name_characters').default(''),
  sealed: sealedBriefly.optional(),
})

/** Nothing here is stored. It reaches the members who are connected, and is then gone. */
export const typingMethods = {
  /**
   * For members, with `send`. Holds for `typing_ms`, or until the user’s next message there makes
   * it final.
   */
  'typing.update': method(typing, empty),
  /** For members, with `send`. */
  'effect.play': method(effect, empty),
}

export const typingEvents = {
  /** To the channel’s members. The typist's own devices get it too. */
  'typing.changed': typing.extend({ user_id: id }),
  /** To the channel’s members. */
  'effect.played': effect.extend({ user_id: id }),
}
