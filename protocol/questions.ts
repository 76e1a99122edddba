import { z } from 'zod'
import { inChannel } from './channels'
import { boundedText, empty, id, tidy, timestamp } from './fields'
import { method } from './method'

/** One that is `waiting` is seen by its author and by those who may `manage_polls`. */
const state = z.enum(['waiting', 'shown', 'answered'])

/** A question from the floor, as one user sees it. Nobody is told who asked it. */
export const question = z.object({
  id,
  channel_id: id,
  text: z.string(),
  created_at: timestamp,
  state,
  votes: z.int(),
  mine: z.boolean(),
  voted: z.boolean(),
})

export type Question = z.infer<typeof question>

const inQuestion = z.object({ question_id: id })
const withQuestion = z.object({ question })

/** For a channel's members and its audience. Asking and voting need the channel to take `questions`. */
export const questionMethods = {
  /** For the channel’s members and audience. Oldest first. */
  'question.list': method(inChannel, z.object({ questions: z.array(question) })),
  /**
   * For the channel’s members and audience, with `ask`. Fails with `conflict` while the channel
   * takes no `questions`. Where they are `moderated` it starts as `waiting`, unless a moderator
   * asks.
   */
  'question.ask': method(
    inChannel.extend({
      text: boundedText('A question', 'poll_characters', tidy).refine((text) => text !== '', {
        message: 'A question cannot be empty.',
      }),
    }),
    withQuestion,
  ),
  /**
   * For the channel’s members and audience, with `vote`. Only while it is `shown`, and the channel
   * takes `questions`. Harmless to repeat.
   */
  'question.vote': method(inQuestion.extend({ on: z.boolean().default(true) }), withQuestion),
  /** With `manage_polls`. */
  'question.update': method(inQuestion.extend({ state }), withQuestion),
  /**
   * For its author, or with `manage_polls`. `bar` takes that, and also bans an author who is of the
   * audience.
   */
  'question.delete': method(inQuestion.extend({ bar: z.boolean().default(false) }), empty),
}

export const questionEvents = {
  /** A question is new to this user, or has changed. After `channel.joined`, one for each. */
  'question.updated': withQuestion,
  /** It was deleted, or this user may no longer see it. */
  'question.deleted': inQuestion.extend({ channel_id: id }),
}
