import type { Channel } from '../../../protocol/channels'
import { hasCode } from '../../../protocol/errors'
import type { Message } from '../../../protocol/messages'
import type { ChannelNames } from '../channel-names'
import { uuidOf } from '../ids'
import { plainText } from '../plain-text'
import type { Session } from '../session'
import type { Packet } from './wire'

type Known = Pick<
  Message,
  'author_id' | 'revision' | 'edited_at' | 'pinned_at' | 'reactions' | 'deleted'
>

const REMEMBERED = 2000
const LOOKUPS_PER_PAGE = 20
const PAGE = 1000
const PAGES = 10

export function isShown({ deleted, notice }: Message): boolean {
  return !deleted && !notice
}

export function parentOf({ reply_to, in_thread }: Message): string | undefined {
  return (reply_to ?? in_thread)?.id
}

function reactionsOnlyIn(one: Known, other: Known): [emoji: string, userId: string][] {
  return (one.reactions ?? []).flatMap(({ emoji, user_ids }) => {
    const others = new Set(other.reactions?.find((same) => same.emoji === emoji)?.user_ids)
    return user_ids.filter((id) => !others.has(id)).map((id): [string, string] => [emoji, id])
  })
}

/** Parlor sends a changed message whole. This remembers enough to say what the change was. */
export class Timeline {
  private readonly known = new Map<string, Known>()

  constructor(
    private readonly session: Session,
    private readonly names: ChannelNames,
  ) {}

  /** Keeps what it already knows, against which changes that are on their way will be told. */
  note(message: Message): void {
    if (!this.known.has(message.id)) this.remember(message)
  }

  async describe(messages: Message[]): Promise<object[]> {
    for (const message of messages) this.note(message)
    const parents = new Set(messages.flatMap((message) => parentOf(message) ?? []))
    const unknown = [...parents].filter((id) => !this.known.has(id))
    for (const message_id of unknown.slice(-LOOKUPS_PER_PAGE)) {
      try {
        this.note((await this.session.request('message.get', { message_id })).message)
      } catch (error) {
        if (!hasCode(error, 'not_found', 'rate_limited')) throw error
      }
    }
    return messages.map((message) => this.shape(message))
  }

  /** Newest first, for as long as the caller reads on, up to 10,000 messages. */
  async *backwards({ id }: Channel, first: number, before_seq?: number): AsyncGenerator<Message> {
    let page = { channel_id: id, before_seq, limit: Math.min(first, PAGE) }
    for (let pages = 0; pages < PAGES; pages++) {
      const { messages } = await this.session.request('message.list', page)
      yield* [...messages].reverse()
      if (messages.length < page.limit) return
      page = { channel_id: id, before_seq: messages[0]?.seq, limit: PAGE }
    }
  }

  async created(message: Message): Promise<Packet> {
    const channel = this.names.of(message.channel_id)
    const [shaped] = await this.describe([message])
    return { cmd: 'message_new', channel, message: shaped, global: true }
  }

  async edited(message: Message): Promise<Packet> {
    const [shaped] = await this.describe([message])
    const content = plainText(this.session, message)
    return { ...this.about('message_edit', message), content, message: shaped }
  }

  pinned(message: Message): Packet {
    const pinned = message.pinned_at !== undefined
    return { ...this.about(pinned ? 'message_pin' : 'message_unpin', message), pinned }
  }

  reacted(message: Message, emoji: string, userId: string, on: boolean): Packet {
    const cmd = on ? 'message_react_add' : 'message_react_remove'
    return { ...this.about(cmd, message), emoji, from: this.session.mirror.nameOf(userId) }
  }

  deleted(message: Message): Packet {
    return this.about('message_delete', message)
  }

  /** What the client has not been told yet. A message that it does not know is sent whole. */
  async changes(message: Message): Promise<Packet[]> {
    const before = this.known.get(message.id)
    if (before && before.revision >= message.revision) return []
    this.remember(message)
    if (message.deleted) return before?.deleted ? [] : [this.deleted(message)]
    if (!before) return [await this.edited(message)]
    return [
      ...(before.edited_at === message.edited_at ? [] : [await this.edited(message)]),
      ...(before.pinned_at === message.pinned_at ? [] : [this.pinned(message)]),
      ...reactionsOnlyIn(before, message).map((one) => this.reacted(message, ...one, false)),
      ...reactionsOnlyIn(message, before).map((one) => this.reacted(message, ...one, true)),
    ]
  }

  private about(cmd: string, { id, channel_id }: Message): Packet {
    return { cmd, channel: this.names.of(channel_id), id: uuidOf(id), global: true }
  }

  private remember(message: Message): void {
    const { id, author_id, revision, edited_at, pinned_at, reactions, deleted } = message
    this.known.delete(id)
    this.known.set(id, { author_id, revision, edited_at, pinned_at, reactions, deleted })
    const [oldest] = this.known.keys()
    if (oldest !== undefined && this.known.size > REMEMBERED) this.known.delete(oldest)
  }

  private shape(message: Message): object {
    const { mirror } = this.session
    const parent = parentOf(message)
    const reactions = message.reactions?.map(({ emoji, user_ids }): [string, string[]] => [
      emoji,
      user_ids.map((id) => mirror.nameOf(id)),
    ])
    return {
      id: uuidOf(message.id),
      user: mirror.nameOf(message.author_id),
      content: plainText(this.session, message),
      timestamp: message.created_at / 1000,
      type: 'message',
      pinned: message.pinned_at !== undefined,
      edited: message.edited_at === undefined ? undefined : true,
      reply_to: parent && {
        id: uuidOf(parent),
        user: mirror.nameOf(this.known.get(parent)?.author_id ?? ''),
      },
      reactions: reactions && Object.fromEntries(reactions),
    }
  }
}
