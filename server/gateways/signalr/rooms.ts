import type { Channel } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import type { Message } from '../../../protocol/messages'
import type { Snapshot } from '../../../protocol/sync'
import type { Peer } from '../peer'
import { plainText } from '../plain-text'
import { ADMIN, playerName, SYSTEM } from './names'

type Announcements = NonNullable<Snapshot['announcements']>

/** The channels that one connection hears. A push names no room, so it hears only those it chose. */
export class Rooms {
  private readonly joined = new Set<string>()
  private announced = new Set<string>()

  constructor(
    private readonly peer: Peer,
    private readonly everyone: Set<Rooms>,
    private readonly deliver: (user: string, text: string) => void,
  ) {}

  /** The web client never joins a room, and expects `general`. */
  open({ channels, announcements = [] }: Snapshot): void {
    for (const { id, permanent } of channels) if (permanent) this.joined.add(id)
    this.announced = new Set(announcements.map(({ id }) => id))
    this.everyone.add(this)
  }

  close(): void {
    this.everyone.delete(this)
  }

  async join(room: string): Promise<void> {
    const { session } = this.peer
    const channel = this.find(room)
    const member = session.mirror.memberships.has(channel.id)
    await session.enter(channel)
    this.joined.add(channel.id)
    // A newcomer is announced by the channel itself.
    if (member) this.notify(channel, 'joined')
  }

  /** The account stays a member: its other devices are in the channel too. */
  leave(room: string): void {
    const channel = this.find(room)
    if (this.joined.delete(channel.id)) this.notify(channel, 'left')
  }

  async say(room: string, text: string): Promise<void> {
    const { session } = this.peer
    const { id } = await session.enter(this.find(room))
    this.joined.add(id)
    await session.say(id, text)
  }

  hear(message: Message): void {
    if (!this.joined.has(message.channel_id)) return
    const { session } = this.peer
    const author = playerName(session.mirror.nameOf(message.author_id))
    this.deliver(message.notice ? SYSTEM : author, plainText(session, message))
  }

  announce(announcements: Announcements): void {
    for (const { id, text } of announcements) if (!this.announced.has(id)) this.deliver(ADMIN, text)
    this.announced = new Set(announcements.map(({ id }) => id))
  }

  private find(room: string): Channel {
    const { mirror } = this.peer.session
    const channel = mirror.channelNamed(room) ?? mirror.rooms().find(({ id }) => id === room)
    if (channel) return channel
    throw new ParlorError('not_found', 'There is no such room.')
  }

  private notify({ id, name }: Channel, deed: 'joined' | 'left'): void {
    const { username, sanction } = this.peer.session.me
    // Or coming and going would be a voice for someone who is silenced.
    if (sanction) return
    const text = `${playerName(username)} has ${deed} the room ${name}.`
    for (const rooms of this.everyone) {
      if (rooms.joined.has(id) && rooms.peer.session.mirror.memberships.has(id))
        rooms.peer.later(() => rooms.deliver(SYSTEM, text))
    }
  }
}
