import { z } from 'zod'
import { inChannel } from './channels'
import { boundedList, boundedText, empty, id, sealedBriefly, tidy, timestamp } from './fields'
import { method } from './method'

/** Drafts and archived polls are seen by moderators only: those who may `manage_polls`. */
const state = z.enum(['draft', 'open', 'closed', 'archived'])
const kind = z.enum(['single', 'multiple'])

const results = z.object({
  /** By option id, with every option present. */
  votes: z.record(z.string(), z.int()),
  voters: z.int(),
})

/** A poll as one user sees it. */
export const poll = z.object({
  id,
  channel_id: id,
  created_by: id,
  created_at: timestamp,
  question: z.string(),
  kind,
  state,
  /** True for at most one poll in a channel, and only while it is open or closed. */
  pinned: z.boolean(),
  options: z.array(z.object({ id, text: z.string() })),
  /** The options that this user chose, in the order of `options`. */
  answers: z.array(id),
  /** Null unless the user is a moderator, has voted, or the poll is closed. */
  results: results.nullable(),
  /** In an encrypted conversation: the question, and the text for each option's random label. */
  sealed: z.string().optional(),
  /** Never sent. A client sets it in place of `sealed`. */
  encrypted: z.literal(true).optional(),
})

export type Poll = z.infer<typeof poll>

/** The `question` of a sealed poll. */
export const SEALED_QUESTION = 'Encrypted'

function line(what: string): z.ZodString {
  return boundedText(what, 'poll_characters', tidy).refine((text) => text !== '', {
    message: `${what} cannot be empty.`,
  })
}

const question = line('A question')
/** In order. One with an `id` is that option, votes and all; one that is left out loses its votes. */
const options = boundedList(
  z.object({ id: id.optional(), text: line('An option') }),
  'The number of options',
  'poll_options',
).refine((all) => all.length >= 2, { message: 'A poll needs at least two options.' })

const inPoll = z.object({ poll_id: id })
const withPoll = z.object({ poll })

/** Listing and voting are for members and the audience, and the rest for moderators. A direct chat has no polls. */
export const pollMethods = {
  /** For the channel’s members and audience. Newest first. */
  'poll.list': method(inChannel, z.object({ polls: z.array(poll) })),
  /** With `manage_polls`. */
  'poll.create': method(
    inChannel.extend({
      question,
      options,
      kind: kind.default('single'),
      state: state.default('draft'),
      sealed: sealedBriefly.optional(),
    }),
    withPoll,
  ),
  /**
   * With `manage_polls`. `kind` cannot become `single` while someone has chosen several options.
   */
  'poll.update': method(
    inPoll.extend({
      question: question.optional(),
      options: options.optional(),
      kind: kind.optional(),
      state: state.optional(),
      sealed: sealedBriefly.optional(),
    }),
    withPoll,
  ),
  /** For the channel’s members and audience, with `vote`. Replaces the caller’s earlier vote. */
  'poll.vote': method(
    inPoll.extend({ option_ids: boundedList(id, 'The number of options', 'poll_options').min(1) }),
    withPoll,
  ),
  /** With `manage_polls`. */
  'poll.delete': method(inPoll, empty),
  /** With `manage_polls`. Unpins the channel's other poll. */
  'poll.pin': method(inPoll, empty),
  /** With `manage_polls`. */
  'poll.unpin': method(inChannel, empty),
}

export const pollEvents = {
  /** A poll is new to this user, or has changed. After `channel.joined`, one for each poll. */
  'poll.updated': withPoll,
  /** Someone voted. Goes only to those who may see the results, and in a hall at a pace. */
  'poll.results': inPoll.extend({ results, channel_id: id.optional() }),
  /** It was deleted, or this user may no longer see it. */
  'poll.deleted': inPoll.extend({ channel_id: id }),
}
