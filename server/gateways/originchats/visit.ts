import type { Category } from '../../../protocol/categories'
import type { Channel } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import type { Snapshot } from '../../../protocol/sync'
import { ChannelNames } from '../channel-names'
import type { Mirror } from '../mirror'
import type { Session } from '../session'
import { grantsIn } from './permissions'
import { Timeline } from './timeline'
import { Voice } from './voice'
import type { Packet } from './wire'

const UNPLACED = Number.MAX_SAFE_INTEGER

/** One client, from when it has signed in. */
export class Visit {
  readonly mirror: Mirror
  readonly names: ChannelNames
  readonly timeline: Timeline
  readonly voice: Voice
  categories: Category[]

  constructor(
    readonly session: Session,
    snapshot: Snapshot,
    readonly send: (packet: Packet) => void,
  ) {
    this.mirror = session.mirror
    this.names = new ChannelNames(session)
    this.timeline = new Timeline(session, this.names)
    this.voice = new Voice(session, this.names, snapshot.rooms)
    this.categories = snapshot.categories ?? []
    for (const message of snapshot.messages) this.timeline.note(message)
  }

  channel(name: string): Channel {
    const channel = this.names.find(name)
    if (channel) return channel
    throw new ParlorError('not_found', 'There is no such channel.')
  }

  /** The protocol has no joining: whoever uses a channel is in it. */
  enter(name: string): Promise<Channel> {
    return this.session.enter(this.channel(name))
  }

  /** In the app's order. A client cannot ask for a password, so locked ones are left out. */
  channels(): Channel[] {
    const { mirror, categories } = this
    const group = ({ category_id }: Channel): number =>
      categories.findIndex(({ id }) => id === category_id)
    return mirror
      .rooms()
      .filter(({ id, locked }) => !locked || mirror.memberships.has(id))
      .sort(
        (a, b) =>
          group(a) - group(b) ||
          (a.position ?? UNPLACED) - (b.position ?? UNPLACED) ||
          Number(b.permanent) - Number(a.permanent) ||
          a.name.localeCompare(b.name),
      )
  }

  describe(channel: Channel): object {
    const { id, voice, description } = channel
    const last = this.mirror.memberships.get(id)?.last_message_at
    return {
      name: this.names.of(id) ?? channel.name,
      type: voice ? 'voice' : 'text',
      description,
      permissions: grantsIn(this.mirror, channel),
      ...(voice
        ? { voice_state: this.voice.participants(id) }
        : { last_message: last ? last / 1000 : null }),
    }
  }

  describeChannels(): object[] {
    return this.channels().map((channel) => this.describe(channel))
  }
}
