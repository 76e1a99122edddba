import type { ServerEvent } from '../../../protocol/contract'
import { emoji, type Message } from '../../../protocol/messages'
import type { Announcement } from '../../../protocol/oversight'
import type { Poll } from '../../../protocol/polls'
import type { Snapshot } from '../../../protocol/sync'
import { countsAsUnread, mentionsUser } from '../../../protocol/text/unread'
import { Edits } from '../edits'
import { uuidOf } from '../ids'
import type { Before } from '../mirror'
import { chatEvent, joinedChannels, replacement, usersIn } from './chat-events'
import { pollObject } from './polls'
import { ownObject, userObject } from './profiles'
import { isDirect, type Visit } from './visit'
import { eventIdOf } from './wire'
import { announcementObject, worldConfig } from './world'

type Push = (name: string, body: unknown) => void

/** Turns Parlor's events into the pushes for one connection. */
export class News {
  private readonly edits = new Edits()
  /** By channel: unread mentions, or in a direct conversation all that is unread. */
  private readonly counts = new Map<string, number>()
  private announcements: Announcement[] = []
  private world = ''

  constructor(
    private readonly visit: Visit,
    private readonly push: Push,
  ) {}

  greet({ memberships, announcements = [] }: Snapshot): void {
    const { session } = this.visit
    const world = worldConfig(this.visit)
    this.world = JSON.stringify(world)
    this.announcements = announcements
    for (const marker of memberships) this.recount(marker)
    const read = memberships.map(
      (one) => [uuidOf(one.channel_id), eventIdOf(one.read_seq)] as const,
    )
    this.push('authenticated', {
      'user.config': ownObject(session),
      'world.config': world,
      'chat.channels': joinedChannels(session),
      'chat.read_pointers': Object.fromEntries(read),
      'chat.notification_counts': Object.fromEntries(this.counts),
      exhibition: { exhibitors: [], contact_requests: [] },
      announcements: announcements.map((one) => announcementObject(one)),
    })
  }

  tell({ type, payload }: ServerEvent, before: Before): void {
    const { session, polls, entered } = this.visit
    switch (type) {
      case 'message.created':
        return this.created(payload.message)
      case 'message.updated':
      case 'message.deleted':
        return this.changed(payload.message)
      case 'channel.read':
        this.recount(payload)
        this.push('chat.read_pointers', {
          [uuidOf(payload.channel_id)]: eventIdOf(payload.read_seq),
        })
        return this.push('chat.notification_counts', Object.fromEntries(this.counts))
      case 'channel.joined':
        this.showWorld()
        return this.showChannels()
      case 'channel.left':
      case 'channel.deleted':
        return this.forget(payload.channel_id, before)
      case 'channel.member_added':
      case 'channel.member_removed':
        if (before.channel?.kind === 'group') this.showChannels()
        return
      case 'account.updated':
        this.push('user.updated', ownObject(session))
        return this.showWorld()
      case 'channel.created':
      case 'channel.updated':
      case 'roles.changed':
      case 'server.updated':
        return this.showWorld()
      case 'poll.updated':
        return this.showPoll(payload.poll)
      case 'poll.results': {
        const poll = polls.get(payload.poll_id)
        if (poll) this.showPoll({ ...poll, results: payload.results })
        return
      }
      case 'poll.deleted':
        polls.delete(payload.poll_id)
        if (!entered.has(payload.channel_id)) return
        return this.push('poll.deleted', {
          room: uuidOf(payload.channel_id),
          id: uuidOf(payload.poll_id),
        })
      case 'effect.played':
        if (!entered.has(payload.channel_id)) return
        return this.push('room.reaction', {
          room: uuidOf(payload.channel_id),
          reactions: { [emoji.safeParse(payload.text).data ?? '⭐']: 1 },
        })
      case 'announcements.changed':
        return this.announce(payload.announcements)
      default:
    }
  }

  private isDirect(channelId: string): boolean {
    const channel = this.visit.session.mirror.channels.get(channelId)
    return channel !== undefined && isDirect(channel)
  }

  private recount(marker: { channel_id: string; unread: number; mentions: number }): void {
    const count = this.isDirect(marker.channel_id) ? marker.unread : marker.mentions
    if (count > 0) this.counts.set(uuidOf(marker.channel_id), count)
    else this.counts.delete(uuidOf(marker.channel_id))
  }

  private created(message: Message): void {
    const { session, subscribed } = this.visit
    const { channel_id, author_id, seq } = message
    const [channel, myId] = [uuidOf(channel_id), session.me.id]
    const event = { ...chatEvent(session, message), users: usersIn(session, [message]) }
    if (subscribed.has(channel_id)) this.push('chat.event', event)
    const unread = countsAsUnread(message, myId)
    if (unread) this.push('chat.unread_pointers', { [channel]: eventIdOf(seq) })
    if (!mentionsUser(message, myId) && !(unread && this.isDirect(channel_id))) return
    this.counts.set(channel, (this.counts.get(channel) ?? 0) + 1)
    this.push('chat.notification', { event, sender: userObject(session, author_id) })
  }

  private changed(message: Message): void {
    const { session, subscribed } = this.visit
    const replaced = this.edits.isNew(message) || message.deleted
    if (!subscribed.has(message.channel_id)) return
    if (replaced) this.push('chat.event', replacement(session, message))
    else this.push('chat.event.reaction', chatEvent(session, message))
  }

  private forget(channelId: string, before: Before): void {
    const { subscribed, entered, polls } = this.visit
    subscribed.delete(channelId)
    entered.delete(channelId)
    this.counts.delete(uuidOf(channelId))
    for (const poll of polls.values()) if (poll.channel_id === channelId) polls.delete(poll.id)
    if (before.channel) this.showChannels()
    this.showWorld()
  }

  private showChannels(): void {
    this.push('chat.channels', { channels: joinedChannels(this.visit.session) })
  }

  private showWorld(): void {
    const world = worldConfig(this.visit)
    const now = JSON.stringify(world)
    if (now !== this.world) this.push('world.updated', world)
    this.world = now
  }

  private showPoll(poll: Poll): void {
    const { polls, entered } = this.visit
    const wasPinned = polls.get(poll.id)?.pinned ?? false
    polls.set(poll.id, poll)
    if (!entered.has(poll.channel_id)) return
    const room = uuidOf(poll.channel_id)
    this.push('poll.created_or_updated', { poll: pollObject(poll) })
    if (poll.pinned && !wasPinned) this.push('poll.pinned', { room, id: uuidOf(poll.id) })
    if (wasPinned && !poll.pinned) this.push('poll.unpinned', { room })
  }

  private announce(now: Announcement[]): void {
    const earlier = this.announcements
    this.announcements = now
    const show = (some: Announcement[], others: Announcement[], active: boolean): void => {
      for (const one of some.filter(({ id }) => others.every((other) => other.id !== id)))
        this.push('announcement.created_or_updated', announcementObject(one, active))
    }
    show(now, earlier, true)
    show(earlier, now, false)
  }
}
