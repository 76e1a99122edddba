import { z } from 'zod'
import type { Channel } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import type { Message } from '../../../protocol/messages'
import { idOf } from '../ids'
import { command, text, type Command } from './command'
import { isShown, parentOf } from './timeline'
import type { Visit } from './visit'
import type { Packet } from './wire'

const LARGEST_PAGE = 200
/** Deleted messages and notices are left out of a page, so a few more are read. */
const SPARE = 20

const inChannel = { channel: text }
const inMessage = { channel: text, id: text }
const count = (usual: number): z.ZodType<number> =>
  z
    .int()
    .min(1)
    .nullish()
    .transform((limit) => Math.min(limit ?? usual, LARGEST_PAGE))

async function fetchIn({ session }: Visit, channel: Channel, id: string): Promise<Message> {
  const { message } = await session.request('message.get', { message_id: idOf(id) })
  if (message.channel_id === channel.id) return message
  throw new ParlorError('not_found', 'That message is not in this channel.')
}

async function find(visit: Visit, given: { channel: string; id: string }): Promise<Message> {
  const message = await fetchIn(visit, await visit.enter(given.channel), given.id)
  if (message.deleted) throw new ParlorError('not_found', 'That message has been deleted.')
  visit.timeline.note(message)
  return message
}

/** The reply is this client's copy of the broadcast. What others changed meanwhile goes first. */
async function settle(visit: Visit, message: Message, reply: Packet): Promise<Packet> {
  for (const packet of await visit.timeline.changes(message))
    if (['cmd', 'emoji', 'from'].some((key) => packet[key] !== reply[key])) visit.send(packet)
  return reply
}

const pinning = (on: boolean): Command =>
  command(inMessage, async (visit, given) => {
    const message_id = (await find(visit, given)).id
    const { message } = await visit.session.request('message.pin', { message_id, on })
    return settle(visit, message, visit.timeline.pinned(message))
  })

const reacting = (on: boolean): Command =>
  command({ ...inMessage, emoji: text }, async (visit, { emoji, ...given }) => {
    const { session, timeline } = visit
    const message_id = (await find(visit, given)).id
    const { message } = await session.request('message.react', { message_id, emoji, on })
    return settle(visit, message, timeline.reacted(message, emoji, session.me.id, on))
  })

export const messageCommands: Record<string, Command> = {
  messages_get: command(
    { ...inChannel, start: z.union([z.int().min(0), text]).nullish(), limit: count(100) },
    async (visit, { channel: name, start, limit }) => {
      const channel = await visit.enter(name)
      const skip = typeof start === 'number' ? start : 0
      const from = typeof start === 'string' ? await fetchIn(visit, channel, start) : undefined
      const found: Message[] = []
      let passed = 0
      for await (const one of visit.timeline.backwards(channel, skip + limit + SPARE, from?.seq)) {
        if (isShown(one) && ++passed > skip) found.unshift(one)
        if (found.length === limit) break
      }
      const messages = await visit.timeline.describe(found)
      return { channel: name, messages, range: { start: skip, end: skip + found.length } }
    },
  ),

  message_get: command(inMessage, async (visit, given) => {
    const [message] = await visit.timeline.describe([await find(visit, given)])
    return { channel: given.channel, message }
  }),

  message_new: command(
    { ...inChannel, content: text, reply_to: text.nullish() },
    async (visit, { channel, content, reply_to }) => {
      const { id } = await visit.enter(channel)
      const saying = { reply_to: reply_to ? idOf(reply_to) : undefined }
      return visit.timeline.created(await visit.session.say(id, content, saying))
    },
  ),

  message_edit: command({ ...inMessage, content: text }, async (visit, given) => {
    const edit = { message_id: (await find(visit, given)).id, text: given.content }
    const { message } = await visit.session.request('message.edit', edit)
    return settle(visit, message, await visit.timeline.edited(message))
  }),

  message_delete: command(inMessage, async (visit, given) => {
    const message_id = (await find(visit, given)).id
    const { message } = await visit.session.request('message.delete', { message_id })
    return settle(visit, message, visit.timeline.deleted(message))
  }),

  message_pin: pinning(true),
  message_unpin: pinning(false),
  message_react_add: reacting(true),
  message_react_remove: reacting(false),

  typing: command(inChannel, async (visit, { channel }) => {
    const { session } = visit
    await session.request('typing.update', { channel_id: (await visit.enter(channel)).id })
    return { channel, user: session.me.username, global: true }
  }),

  messages_pinned: command(inChannel, async (visit, { channel }) => {
    const channel_id = (await visit.enter(channel)).id
    const { messages } = await visit.session.request('pin.list', { channel_id })
    return { channel, messages: await visit.timeline.describe(messages) }
  }),

  messages_search: command({ ...inChannel, query: text }, async (visit, { channel, query }) => {
    const { id, name } = await visit.enter(channel)
    // A name with quotation marks cannot be quoted, and is told from the query by coming last.
    const within = /["“”„«»「」]/.test(name) ? `${query} in:#${name}` : `in:#"${name}" ${query}`
    const { messages } = await visit.session.request('message.search', {
      query: within,
      limit: 100,
    })
    const found = messages.filter((message) => message.channel_id === id && isShown(message))
    return { channel, query, results: await visit.timeline.describe(found) }
  }),

  message_replies: command({ ...inMessage, limit: count(50) }, async (visit, given) => {
    const { id, seq } = await find(visit, given)
    const found: Message[] = []
    for await (const one of visit.timeline.backwards(visit.channel(given.channel), LARGEST_PAGE)) {
      if (one.seq <= seq) break
      if (isShown(one) && parentOf(one) === id) found.unshift(one)
    }
    const replies = await visit.timeline.describe(found.slice(0, given.limit))
    return { channel: given.channel, message_id: given.id, replies }
  }),
}
