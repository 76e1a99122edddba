import { z } from 'zod'
import type { Channel } from '../../../protocol/channels'
import { hasCode } from '../../../protocol/errors'
import { emoji } from '../../../protocol/messages'
import type { Announcement } from '../../../protocol/oversight'
import { fold } from '../../../protocol/text/fold'
import type { Permission } from '../../../protocol/text/permissions'
import { uuidOf } from '../ids'
import type { Session } from '../session'
import { isModerator } from './profiles'
import { PAGE_SIZE } from './users'
import { attend, requireRoom, taking, type Method, type Visit } from './visit'
import { fault, uuid } from './wire'

const ROOM_PERMISSIONS: [string, Permission][] = [
  ['room:chat.read', 'view'],
  ['room:chat.join', 'view'],
  ['room:chat.send', 'send'],
  ['room:chat.moderate', 'manage_messages'],
  ['room:poll.vote', 'vote'],
  ['room:poll.manage', 'manage_polls'],
  ['room:update', 'manage_channels'],
]

const inRoom = z.object({ room: uuid })
const modules = z.array(
  z.object({ type: z.string(), config: z.object({ active: z.boolean().optional() }).nullish() }),
)

function modulesOf({ me }: Session, room: Channel): object[] {
  const chat = { type: 'chat.native', channel_id: uuidOf(room.id), config: { volatile: false } }
  const poll = { type: 'poll', config: { active: room.polls_enabled, requires_moderation: false } }
  return me.confined_to ? [poll] : [chat, poll]
}

function roomObject(session: Session, room: Channel): object {
  const held = ROOM_PERMISSIONS.filter(([, needed]) => session.mirror.may(needed, room))
  return {
    id: uuidOf(room.id),
    name: room.name,
    description: room.description,
    picture: null,
    force_join: room.permanent,
    permissions: ['room:view', 'room:poll.read', ...held.map(([name]) => name)],
    modules: modulesOf(session, room),
  }
}

function roomConfig(session: Session, room: Channel): object {
  const { id, name, description } = room
  return { id: uuidOf(id), name, description, module_config: modulesOf(session, room) }
}

export function worldConfig({ session, world }: Visit): object {
  const { me, mirror } = session
  const held = {
    'world:view': true,
    'world:users.list': !me.confined_to,
    'world:users.manage': isModerator(session),
    'world:chat.direct': mirror.may('direct'),
  }
  return {
    world: {
      id: world,
      title: mirror.server?.name ?? '',
      pretalx: {},
      profile_fields: [],
      social_logins: mirror.server?.providers?.map(({ name }) => fold(name)) ?? [],
      iframe_blockers: { default: { enabled: false } },
      user_list: { page_size: PAGE_SIZE, search_min_chars: 0 },
    },
    permissions: Object.entries(held).flatMap(([name, given]) => (given ? name : [])),
    rooms: mirror.rooms().map((room) => roomObject(session, room)),
  }
}

export function announcementObject({ id, text }: Announcement, active = true): object {
  const state = active ? 'active' : 'archived'
  return { id: uuidOf(id), text, show_until: null, state, is_visible: active }
}

export const roomMethods: Record<string, Method> = {
  'room.enter': taking(inRoom, async ({ session, entered }, { room }) => {
    entered.add((await attend(session, room)).id)
    return {}
  }),

  'room.leave': taking(inRoom, ({ entered }, { room }) => {
    entered.delete(room)
    return {}
  }),

  'room.react': taking(inRoom.extend({ reaction: z.string() }), async ({ session }, given) => {
    const { id: channel_id } = requireRoom(session, given.room)
    if (!emoji.safeParse(given.reaction).success)
      throw fault('room.unknown_reaction', 'A reaction is an emoji.')
    try {
      await session.request('effect.play', { channel_id, effect: 'stars', text: given.reaction })
    } catch (error) {
      // People applaud by clicking again and again, and expect no complaint.
      if (!hasCode(error, 'rate_limited')) throw error
    }
    return {}
  }),

  'room.config.get': taking(inRoom, ({ session }, { room }) =>
    roomConfig(session, requireRoom(session, room)),
  ),

  'room.config.patch': taking(
    inRoom.extend({
      name: z.string().optional(),
      description: z.string().optional(),
      module_config: modules.optional(),
      modules: modules.optional(),
    }),
    async ({ session }, given) => {
      const room = await attend(session, given.room)
      const { name = room.name, description = room.description } = given
      const listed = given.module_config ?? given.modules
      const polls = listed?.some(({ type, config }) => type === 'poll' && config?.active)
      // Whoever manages polls alone may switch them, so what stays the same is left out.
      const { channel } = await session.request('channel.update', {
        channel_id: room.id,
        polls_enabled: polls ?? room.polls_enabled,
        ...(name !== room.name && { name }),
        ...(description !== room.description && { description }),
      })
      return roomConfig(session, channel)
    },
  ),
}
