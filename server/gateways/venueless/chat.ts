import { z } from 'zod'
import type { Channel } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import { limits } from '../../../protocol/limits'
import type { Message } from '../../../protocol/messages'
import { isGatewayGuest } from '../../../protocol/text/permissions'
import { idOf, uuidOf } from '../ids'
import { oneLine } from '../plain-text'
import type { Session } from '../session'
import { chatEvent, lastSeqOf, replacement, usersIn } from './chat-events'
import { keptBy, userObject, userObjects } from './profiles'
import { fileIdIn } from './uploads'
import { requireRoom, taking, type Method, type Visit } from './visit'
import { calling, DENIALS, eventIdOf, fault, seqOf, uuid } from './wire'

const inChannel = z.object({ channel: uuid })
const eventId = z.int().min(0)

const content = z.object({
  type: z.string().default(''),
  body: z.string().nullish(),
  files: z.array(z.object({ url: z.string(), name: z.string().default('') })).default([]),
})

const sending = inChannel.extend({
  event_type: z.string().default(''),
  content,
  replaces: eventId.nullish(),
})

function method<Schema extends z.ZodType>(
  schema: Schema,
  run: (visit: Visit, body: z.output<Schema>) => Promise<unknown>,
): Method {
  return taking(schema, (visit, body) =>
    run(visit, body).catch(calling('chat.denied', 'not_found', ...DENIALS)),
  )
}

/** Only members can read a channel in Parlor, so subscribing joins it too. */
async function subscribe({ session, subscribed }: Visit, wanted: Channel): Promise<object> {
  const channel = await session.enter(wanted)
  const members = await userObjects(session, channel.member_ids)
  subscribed.add(channel.id)
  const last = lastSeqOf(session, channel.id)
  const pointers = { next_event_id: eventIdOf(last + 1), unread_pointer: eventIdOf(last) }
  return { state: null, ...pointers, members }
}

function messageWith(session: Session, channelId: string, id: number): Promise<Message> {
  const seq = seqOf(id)
  if (Number.isInteger(seq)) return session.messageAt(channelId, seq)
  return Promise.reject(new ParlorError('not_found', 'That event is no message.'))
}

/** A file on another site is never fetched: it becomes a line with its link. */
function wordsOf(
  session: Session,
  { body, files }: z.infer<typeof content>,
): { text: string; file_ids: string[] } {
  const said = (body ?? '').replace(/@([\da-f-]{36})/g, (mention, id: string) => {
    const user = session.mirror.users.get(idOf(id))
    return user ? `@${user.username}` : mention
  })
  const links = files
    .filter(({ url }) => !fileIdIn(url))
    .map(({ url, name }) => oneLine(`${name} ${url}`).trim())
  return {
    text: [said, ...links].filter(Boolean).join('\n'),
    file_ids: files.flatMap(({ url }) => fileIdIn(url) ?? []),
  }
}

async function send({ session }: Visit, given: z.infer<typeof sending>): Promise<object> {
  const { channel, event_type, replaces } = given
  const { type } = given.content
  requireRoom(session, channel)
  if (event_type !== 'channel.message')
    throw fault('chat.unsupported_event_type', 'Only “channel.message” can be sent.')
  if (type === 'deleted' && replaces) {
    const { id: message_id } = await messageWith(session, channel, replaces)
    const { message } = await session.request('message.delete', { message_id })
    return { event: replacement(session, message) }
  }
  if (type !== 'text' && type !== 'files')
    throw fault('chat.unsupported_content_type', 'Only text and files can be sent.')
  const { text, file_ids } = wordsOf(session, given.content)
  if (text.trim() === '' && file_ids.length === 0)
    throw fault('chat.empty', 'A message cannot be empty.')
  if (!replaces)
    return { event: chatEvent(session, await session.say(channel, text, { file_ids })) }
  const { id: message_id } = await messageWith(session, channel, replaces)
  const { message } = await session.request('message.edit', { message_id, text })
  return { event: replacement(session, message) }
}

/** Among more than two people it is a group, named after them. */
async function openDirect(session: Session, userIds: string[]): Promise<Channel> {
  const { me, mirror } = session
  const others = [...new Set(userIds)].filter((id) => id !== me.id)
  if (others.length <= 1) return session.direct(others[0] ?? me.id)
  const all = [me.id, ...others].sort()
  const known = [...mirror.channels.values()].find(
    ({ kind, member_ids }) => kind === 'group' && member_ids.join() === all.join(),
  )
  if (known) return known
  const names = all.map((id) => userObject(session, id).profile.display_name).join(', ')
  const name = [...names].slice(0, limits.name_characters).join('')
  return (await session.request('group.create', { user_ids: others, name })).channel
}

export const chatMethods: Record<string, Method> = {
  'chat.subscribe': method(inChannel, (visit, { channel }) =>
    subscribe(visit, requireRoom(visit.session, channel)),
  ),

  'chat.join': method(inChannel, (visit, { channel }) => {
    const { session } = visit
    // A guest's name is a made-up one until the client has set it.
    if (isGatewayGuest(session.me) && !keptBy(session).profile?.display_name)
      throw fault('channel.join.missing_profile', 'Set a display name first.')
    return subscribe(visit, requireRoom(session, channel))
  }),

  'chat.unsubscribe': taking(inChannel, ({ subscribed }, { channel }) => {
    subscribed.delete(channel)
    return {}
  }),

  'chat.leave': method(inChannel, async ({ session, subscribed }, { channel: channel_id }) => {
    const { kind, permanent } = requireRoom(session, channel_id)
    // Nobody can leave these two, but a client must still be able to close them.
    if (kind !== 'dm' && !permanent) await session.request('channel.leave', { channel_id })
    subscribed.delete(channel_id)
    return {}
  }),

  'chat.fetch': method(
    inChannel.extend({ count: z.int().min(1).default(25), before_id: eventId.nullish() }),
    async ({ session }, { channel, count, before_id }) => {
      const { messages } = await session.request('message.list', {
        channel_id: requireRoom(session, channel).id,
        before_seq: typeof before_id === 'number' ? Math.ceil(seqOf(before_id)) : null,
        limit: Math.min(count, limits.history_page),
      })
      const results = messages.map((message) => chatEvent(session, message))
      return { results, users: usersIn(session, messages) }
    },
  ),

  'chat.send': method(sending, send),

  'chat.react': method(
    inChannel.extend({ event: eventId, reaction: z.string(), delete: z.boolean().nullish() }),
    async ({ session }, given) => {
      const { id: message_id } = await messageWith(session, given.channel, given.event)
      const reaction = { message_id, emoji: given.reaction, on: !given.delete }
      return chatEvent(session, (await session.request('message.react', reaction)).message)
    },
  ),

  'chat.mark_read': method(inChannel.extend({ id: eventId }), ({ session }, { channel, id }) =>
    session.request('channel.mark_read', { channel_id: channel, seq: Math.floor(seqOf(id)) }),
  ),

  'chat.direct.create': method(
    z.object({ users: z.array(uuid).min(1).max(limits.group_members) }),
    async (visit, { users }) => {
      const channel = await openDirect(visit.session, users)
      return { id: uuidOf(channel.id), ...(await subscribe(visit, channel)) }
    },
  ),
}
