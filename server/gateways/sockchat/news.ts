import type { ServerEvent } from '../../../protocol/contract'
import type { Message } from '../../../protocol/messages'
import { numberOf } from '../ids'
import type { Before } from '../mirror'
import type { Kicks } from './kicks'
import { cardOf, nameOf } from './people'
import type { Screen } from './screen'
import { packet, seconds } from './wire'

function redraw(screen: Screen, userId: string): void {
  const known = screen.people.get(userId)
  if (!known) return
  const card = cardOf(screen.mirror, userId)
  if (packet(...card) === packet(...known.card)) return
  known.card = card
  screen.send(10, ...card)
}

/** A channel's people are its members who are online, and have not switched away. */
function move(screen: Screen, userId: string, came: boolean, reason?: 'leave' | 'kick'): void {
  const { mirror, people } = screen
  if (userId === mirror.me.id) return
  const known = people.get(userId)
  if (!came) {
    if (!known?.listed) return
    people.delete(userId)
    const [id, name] = known.card
    if (reason) screen.send(3, id, name, reason, seconds(), screen.nextId())
    else screen.send(5, 1, id, screen.nextId())
    return
  }
  const member = mirror.channels.get(screen.channel.id)?.member_ids.includes(userId)
  if (known?.listed || !member || mirror.statusOf(userId) === 'offline') return
  if (!screen.whereabouts.isIn(userId, screen.channel)) return
  const card = cardOf(mirror, userId)
  people.set(userId, { card, listed: true })
  screen.send(...(reason ? [1, seconds()] : [5, 0]), ...card, screen.nextId())
}

/** After one of that user's clients has switched channels. */
export function place(screen: Screen, userId: string): void {
  move(screen, userId, screen.whereabouts.isIn(userId, screen.channel))
}

/** The protocol has no edits, so the message is taken back and shown anew. */
function amend(screen: Screen, message: Message): void {
  const shown = screen.shown.get(numberOf(message.id))
  if (!shown || (shown.edited_at ?? 0) >= (message.edited_at ?? 0)) return
  screen.remove(message.id)
  screen.show(message, false)
}

async function followChannels(screen: Screen): Promise<void> {
  const { mirror, channel } = screen
  const now = mirror.channels.get(channel.id)
  if (!now || !mirror.memberships.has(channel.id)) return screen.switchTo(screen.home())
  screen.channel = now
  screen.relist()
  if ((now.cleared_seq ?? 0) <= (channel.cleared_seq ?? 0)) return
  screen.shown.clear()
  screen.send(8, 0)
}

export async function relay(
  screen: Screen,
  kicks: Kicks,
  event: ServerEvent,
  before: Before,
): Promise<void> {
  const { mirror } = screen
  switch (event.type) {
    case 'message.created':
      return screen.show(event.payload.message, true)
    case 'message.updated':
      return amend(screen, event.payload.message)
    case 'message.deleted':
      return screen.remove(event.payload.message.id)
    case 'announcements.changed':
      return screen.announce(event.payload.announcements)
    case 'presence.changed': {
      const { user_id, status } = event.payload
      if (status !== 'offline' && before.status === 'offline') kicks.forget(user_id)
      move(screen, user_id, status !== 'offline', kicks.has(user_id) ? 'kick' : 'leave')
      return redraw(screen, user_id)
    }
    case 'channel.member_added':
    case 'channel.member_removed':
      if (event.payload.channel_id !== screen.channel.id) return
      return move(screen, event.payload.user_id, event.type === 'channel.member_added')
    case 'user.updated': {
      const { user } = event.payload
      const [old, name] = [nameOf(mirror, before.user ?? user), nameOf(mirror, user)]
      if (old !== name && screen.people.get(user.id)?.listed) screen.inform('nick', old, name)
      return redraw(screen, user.id)
    }
    case 'account.updated': {
      const { me } = event.payload
      const silenced = me.sanction?.kind === 'silenced'
      if (silenced !== screen.silenced) screen.inform(silenced ? 'silence' : 'unsil')
      screen.silenced = silenced
      return redraw(screen, me.id)
    }
    case 'roles.changed':
      for (const userId of screen.people.keys()) redraw(screen, userId)
      return
    case 'channel.created':
    case 'channel.updated':
    case 'channel.deleted':
    case 'channel.joined':
    case 'channel.left':
      return followChannels(screen)
    default:
  }
}
