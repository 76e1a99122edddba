import type { ServerEvent } from '../../../protocol/contract'
import type { OwnUser, User } from '../../../protocol/users'
import { sanctioned } from '../../dispatch/refusals'
import type { Before } from '../mirror'
import { describeEveryone, describeUser } from './people'
import { isShown } from './timeline'
import type { Visit } from './visit'
import { errorOf, type Packet } from './wire'

function channelList(visit: Visit): Packet {
  return { cmd: 'channels_get', val: visit.describeChannels() }
}

function userList({ mirror }: Visit): Packet {
  return { cmd: 'users_list', users: describeEveryone(mirror) }
}

function looksOf({ display_name, color, role, role_ids, deleted }: User): string {
  return JSON.stringify([display_name, color, role, role_ids, deleted])
}

function timeoutOf({ sanction }: OwnUser, before?: Partial<OwnUser>): Packet[] {
  if (!sanction || sanction.until === before?.sanction?.until) return []
  return [errorOf(sanctioned(sanction).failure)]
}

/** What a client is told of an event. Its own doings were told in the replies. */
export async function newsOf(visit: Visit, event: ServerEvent, before: Before): Promise<Packet[]> {
  const { session, mirror, names, timeline, voice } = visit
  switch (event.type) {
    case 'message.created': {
      const { message } = event.payload
      const fresh = isShown(message) && !session.isOwn(message)
      return fresh && names.of(message.channel_id) ? [await timeline.created(message)] : []
    }
    case 'message.updated':
    case 'message.deleted': {
      const { message } = event.payload
      return names.of(message.channel_id) && !message.notice ? timeline.changes(message) : []
    }
    case 'typing.changed': {
      const { channel_id, user_id, active } = event.payload
      const channel = names.of(channel_id)
      if (!channel || !active || user_id === mirror.me.id) return []
      return [{ cmd: 'typing', channel, user: mirror.nameOf(user_id), global: true }]
    }
    case 'presence.changed': {
      const user = mirror.users.get(event.payload.user_id)
      const gone = event.payload.status === 'offline'
      if (!user || user.id === mirror.me.id || gone === (before.status === 'offline')) return []
      if (gone) return [{ cmd: 'user_disconnect', username: user.username }]
      return [{ cmd: 'user_connect', user: describeUser(mirror, user) }]
    }
    case 'user.created':
      return [{ cmd: 'user_join', user: describeUser(mirror, event.payload.user) }]
    case 'user.updated':
      return before.user && looksOf(before.user) === looksOf(event.payload.user)
        ? []
        : [userList(visit)]
    case 'account.updated':
      return timeoutOf(event.payload.me, before.user)
    case 'roles.changed':
      return [userList(visit), channelList(visit)]
    case 'categories.changed':
      visit.categories = event.payload.categories
      return [channelList(visit)]
    case 'channel.created':
    case 'channel.updated':
      return names.of(event.payload.channel.id) ? [channelList(visit)] : []
    case 'channel.joined': {
      const { id, locked } = event.payload.channel
      return names.of(id) && (locked || !before.channel) ? [channelList(visit)] : []
    }
    case 'channel.left':
    case 'channel.deleted':
      if (!mirror.channels.has(event.payload.channel_id)) voice.forget(event.payload.channel_id)
      return [channelList(visit)]
    case 'voice.peers':
      voice.meet(event.payload.channel_id, event.payload.peers)
      return []
    case 'voice.changed':
      return voice.changed(event.payload)
    case 'voice.unseated':
      return voice.unseated(event.payload.session_id)
    default:
      return []
  }
}
