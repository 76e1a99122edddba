import type { Channel } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import type { Message } from '../../../protocol/messages'
import type { Announcement } from '../../../protocol/oversight'
import { ChannelNames } from '../channel-names'
import { numberOf } from '../ids'
import type { Mirror } from '../mirror'
import type { Peer } from '../peer'
import { plainText } from '../plain-text'
import type { Session } from '../session'
import { cardOf, nameOf, type Card } from './people'
import type { Visitor, Whereabouts } from './whereabouts'
import {
  BOT_ID,
  botBody,
  escapeText,
  FLAGS,
  packet,
  seconds,
  spellChannel,
  type Field,
} from './wire'

const HISTORY = 50
const REMEMBERED = 2000
const BOT: Card = [BOT_ID, 'ChatBot', 'inherit', '']

type Listing = [name: string, locked: boolean, temporary: boolean]

/** What one client shows: a channel with its people and messages, and the list of channels. */
export class Screen {
  readonly session: Session
  readonly mirror: Mirror
  readonly names: ChannelNames
  channel: Channel
  /** Those whom the client knows. It looks every author up, so some are known but not listed. */
  readonly people = new Map<string, { card: Card; listed: boolean }>()
  /** By their number on the wire, oldest first. */
  readonly shown = new Map<number, Pick<Message, 'id' | 'edited_at'>>()
  announcements: Announcement[] = []
  silenced: boolean

  private listings = new Map<string, Listing>()
  private events = 0

  constructor(
    private readonly peer: Peer,
    readonly whereabouts: Whereabouts,
    private readonly visitor: Visitor,
  ) {
    this.session = peer.session
    this.mirror = peer.session.mirror
    this.names = new ChannelNames(peer.session, spellChannel)
    this.channel = this.home()
    this.silenced = this.mirror.me.sanction?.kind === 'silenced'
  }

  send(...fields: Field[]): void {
    this.peer.send(packet(...fields))
  }

  /** For a line that is no stored message. */
  nextId(): number {
    return ++this.events
  }

  inform(id: string, ...html: string[]): void {
    this.send(2, seconds(), BOT_ID, botBody(false, id, ...html), this.nextId(), FLAGS.plain)
  }

  complain(id: string, ...html: string[]): void {
    this.send(2, seconds(), BOT_ID, botBody(true, id, ...html), this.nextId(), FLAGS.plain)
  }

  home(): Channel {
    const home = this.mirror.rooms().find(({ id }) => this.mirror.memberships.has(id))
    if (home) return home
    throw new ParlorError('forbidden', 'This account or token is in no channel.')
  }

  nameOf({ id, name }: Channel): string {
    return this.names.of(id) ?? spellChannel(name)
  }

  async open(longestMessage: number): Promise<void> {
    const { mirror, channel } = this
    const history = await this.history(channel)
    this.send(1, 'y', ...cardOf(mirror, mirror.me.id), this.nameOf(channel), longestMessage)
    this.listings = this.currentListings()
    this.send(7, 2, this.listings.size, ...[...this.listings.values()].flat())
    this.fill(history)
  }

  async switchTo(channel: Channel): Promise<void> {
    const history = await this.history(channel)
    this.channel = channel
    this.relist()
    this.send(8, 3)
    this.fill(history)
    this.send(5, 2, this.nameOf(channel))
  }

  /** Tells of whatever has changed in the list of channels. */
  relist(): void {
    const [before, now] = [this.listings, this.currentListings()]
    this.listings = now
    for (const [id, [name]] of before) if (!now.has(id)) this.send(4, 2, name)
    for (const [id, listing] of now) {
      const earlier = before.get(id)
      if (!earlier) this.send(4, 0, ...listing)
      else if (packet(...earlier) !== packet(...listing)) this.send(4, 1, earlier[0], ...listing)
    }
  }

  /** `live` is false for what raises no notification. Other channels' messages are left out. */
  show(message: Message, live: boolean): void {
    const { mirror } = this
    const { id, author_id, edited_at, notice } = message
    const number = numberOf(id)
    const place = mirror.channels.get(message.channel_id)
    const whispered = place?.kind === 'dm'
    if (!whispered && message.channel_id !== this.channel.id) return
    if (message.deleted || this.shown.has(number)) return
    const time = seconds(message.created_at)
    if (notice) {
      // As it happens, it is told by the packet that changes the list of people.
      if (live) return
      const came = notice.kind === 'joined' || notice.kind === 'added'
      const body = botBody(false, came ? 'jchan' : 'lchan', cardOf(mirror, notice.user_id)[1])
      return this.send(7, 1, time, ...BOT, body, number, false, FLAGS.plain)
    }

    this.shown.set(number, { id, edited_at })
    const [oldest] = this.shown.keys()
    if (oldest !== undefined && this.shown.size > REMEMBERED) this.shown.delete(oldest)
    const to = whispered && author_id === mirror.me.id && mirror.users.get(mirror.partnerIn(place))
    const text = escapeText(plainText(this.session, message, { action: false }))
    const body = to ? `${nameOf(mirror, to)} ${text}` : text
    const [said, acted] = whispered
      ? [FLAGS.whisper, FLAGS.whisperedAction]
      : [FLAGS.plain, FLAGS.action]
    const flags = message.action ? acted : said
    const card = cardOf(mirror, author_id)
    if (!live) return this.send(7, 1, time, ...card, body, number, false, flags)
    if (!this.people.has(author_id)) {
      this.people.set(author_id, { card, listed: false })
      this.send(7, 0, 1, ...card, false)
    }
    this.send(2, time, card[0], body, number, flags)
  }

  remove(messageId: string): void {
    if (this.shown.delete(numberOf(messageId))) this.send(6, numberOf(messageId))
  }

  announce(all: Announcement[]): void {
    const before = this.announcements
    this.announcements = all
    for (const { id } of before) if (!all.some((one) => one.id === id)) this.send(6, numberOf(id))
    for (const { id, text, created_at } of [...all].reverse()) {
      if (before.some((one) => one.id === id)) continue
      const body = botBody(false, 'say', escapeText(text))
      this.send(2, seconds(created_at), BOT_ID, body, numberOf(id), FLAGS.plain)
    }
  }

  private currentListings(): Map<string, Listing> {
    return new Map(
      this.mirror
        .rooms()
        .map((one) => [one.id, [this.nameOf(one), Boolean(one.locked), Boolean(one.temporary)]]),
    )
  }

  private async history({ id }: Channel): Promise<Message[]> {
    return (await this.session.request('message.list', { channel_id: id, limit: HISTORY })).messages
  }

  private fill(history: Message[]): void {
    const { mirror, people } = this
    const me = mirror.me.id
    const channel = mirror.channels.get(this.channel.id) ?? this.channel
    this.whereabouts.move(this.visitor, channel.id)
    const present = this.whereabouts.peopleIn(mirror, channel)
    people.clear()
    for (const { id } of present)
      if (id !== me) people.set(id, { card: cardOf(mirror, id), listed: true })
    const cards = [...people.values()].map(({ card }) => packet(...card, true))
    this.peer.send([packet(7, 0, cards.length), ...cards].join('\t'))
    people.set(me, { card: cardOf(mirror, me), listed: true })
    this.shown.clear()
    for (const message of history) this.show(message, false)
  }
}
