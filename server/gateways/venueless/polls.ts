import { z } from 'zod'
import type { Params } from '../../../protocol/contract'
import { hasCode } from '../../../protocol/errors'
import type { Poll } from '../../../protocol/polls'
import { uuidOf } from '../ids'
import type { Session } from '../session'
import { attend, requireRoom, taking, type Method } from './visit'
import { calling, fault, uuid } from './wire'

const inRoom = z.object({ room: uuid })
const inPoll = inRoom.extend({ id: uuid })

const wording = z.object({
  content: z.string(),
  options: z.array(
    z.object({ id: uuid.nullish(), content: z.string(), order: z.number().default(0) }),
  ),
  state: z.enum(['draft', 'open', 'visible', 'closed', 'archived']).optional(),
  poll_type: z.enum(['choice', 'multi']).optional(),
})

type Wording = Partial<z.infer<typeof wording>>

function changesOf(given: Wording): Omit<Params<'poll.update'>, 'poll_id'> {
  const { content, options, state, poll_type } = given
  return {
    question: content,
    options: options
      ?.sort((a, b) => a.order - b.order)
      .map(({ id, content: text }) => ({ id: id ?? undefined, text })),
    state: state === 'visible' ? 'open' : state,
    kind: poll_type && (poll_type === 'multi' ? 'multiple' : 'single'),
  }
}

export function pollObject(poll: Poll): object {
  const answers = poll.answers.map(uuidOf)
  const votes = Object.entries(poll.results?.votes ?? {})
  return {
    id: uuidOf(poll.id),
    room_id: uuidOf(poll.channel_id),
    timestamp: new Date(poll.created_at).toISOString(),
    content: poll.question,
    state: poll.state,
    poll_type: poll.kind === 'multiple' ? 'multi' : 'choice',
    is_pinned: poll.pinned,
    options: poll.options.map(({ id, text }, at) => ({
      id: uuidOf(id),
      content: text,
      order: at + 1,
    })),
    ...(poll.results && {
      results: Object.fromEntries(votes.map(([id, count]) => [uuidOf(id), count])),
    }),
    ...(answers.length > 0 && { answers }),
  }
}

async function inPolls<Result>(
  session: Session,
  roomId: string,
  act: () => Promise<Result>,
): Promise<Result> {
  await attend(session, roomId)
  try {
    return await act()
  } catch (error) {
    if (hasCode(error, 'conflict') && !requireRoom(session, roomId).polls_enabled)
      throw fault('poll.inactive', 'Polls are switched off in this room.')
    return calling('poll.not_found', 'not_found')(error)
  }
}

function method<Schema extends z.ZodType<{ room: string }>>(
  schema: Schema,
  run: (session: Session, body: z.output<Schema>) => Promise<unknown>,
): Method {
  return taking(schema, ({ session }, body) =>
    inPolls(session, body.room, () => run(session, body)),
  )
}

/** Whoever manages a room's polls is in that room, and is sent its pushes without `room.enter`. */
const managing: typeof method = (schema, run) =>
  taking(schema, async ({ session, entered }, body) => {
    const reply = await inPolls(session, body.room, () => run(session, body))
    entered.add(body.room)
    return reply
  })

const castVote = method(
  inPoll.extend({ options: z.array(uuid) }),
  async (session, { id, options }) => {
    const { poll } = await session.request('poll.vote', { poll_id: id, option_ids: options })
    return { poll: pollObject(poll) }
  },
)

export const pollMethods: Record<string, Method> = {
  'poll.list': method(inRoom, async (session, { room }) =>
    (await session.request('poll.list', { channel_id: room })).polls.reverse().map((poll) => ({
      ...pollObject(poll),
      answered: poll.answers.map(uuidOf),
    })),
  ),

  'poll.create': managing(inRoom.extend(wording.shape), async (session, given) => {
    const { question = '', options = [], ...more } = changesOf(given)
    const params = { channel_id: given.room, question, options, ...more }
    return { poll: pollObject((await session.request('poll.create', params)).poll) }
  }),

  'poll.update': managing(inPoll.extend(wording.partial().shape), async (session, given) => {
    const params = { poll_id: given.id, ...changesOf(given) }
    return { poll: pollObject((await session.request('poll.update', params)).poll) }
  }),

  'poll.vote': (visit, body) =>
    Promise.resolve(castVote(visit, body)).catch(
      calling('poll.vote', 'conflict', 'invalid_request', 'poll.not_found'),
    ),

  'poll.delete': managing(inPoll, async (session, { id }) => {
    await session.request('poll.delete', { poll_id: id })
    return { poll: uuidOf(id) }
  }),

  'poll.pin': managing(inPoll, async (session, { id }) => {
    await session.request('poll.pin', { poll_id: id })
    return { id: uuidOf(id) }
  }),

  'poll.unpin': managing(inRoom, (session, { room }) =>
    session.request('poll.unpin', { channel_id: room }),
  ),
}
