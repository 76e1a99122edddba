import { Recent } from '../../protocol/crypto/recent'
import type { StoredFile } from '../../protocol/files'
import type { Message, Withheld } from '../../protocol/messages'
import type { Poll } from '../../protocol/polls'
import type { WordsEvent } from '../view'
import type { Conversation } from './conversation'
import type { BodyOf, Said, SealedFile } from './envelope'

const REMEMBERED = 1000

type Reading = Said | Withheld
/** Undefined for an envelope that has not been opened yet. */
type Read = (sealed: string) => Reading | undefined

export interface OpeningOptions {
  conversation(channelId: string): Conversation | undefined
  poll(pollId: string): Poll | undefined
  /** Learns the keys of a message's files, before the message is shown. */
  files(files: SealedFile[]): void
}

function toFile({ key: _key, preview, ...file }: SealedFile): StoredFile {
  return preview ? { ...file, preview_id: preview.id } : file
}

function attached(file: SealedFile, { files }: Message): SealedFile[] {
  const stored = files?.find(({ id }) => id === file.id)
  if (!stored) return []
  return [file.preview?.id === stored.preview_id ? file : { ...file, preview: undefined }]
}

function withhold(message: Message, withheld: Withheld): Message {
  const { id, channel_id, seq, revision, author_id, client_id, created_at, in_thread, thread } =
    message
  const place = { id, channel_id, seq, revision, author_id, client_id, created_at }
  return {
    ...place,
    ...(in_thread && { in_thread }),
    ...(thread && { thread }),
    text: '',
    withheld,
  }
}

function bodyOf<Kind extends Said['body']['kind']>(
  reading: Reading | undefined,
  kind: Kind,
  userId?: string,
): BodyOf<Kind> | null {
  if (typeof reading !== 'object' || reading.body.kind !== kind) return null
  return (userId ?? reading.user_id) === reading.user_id ? (reading.body as BodyOf<Kind>) : null
}

function withReactions(message: Message, sealed: Record<string, string>, read: Read): Message {
  const users = new Map(message.reactions?.map(({ emoji, user_ids }) => [emoji, user_ids]))
  for (const [userId, envelope] of Object.entries(sealed)) {
    const said = bodyOf(read(envelope), 'reactions', userId)
    if (said?.message_id !== message.id) continue
    for (const emoji of said.emoji)
      users.set(emoji, [...new Set([...(users.get(emoji) ?? []), userId])])
  }
  const reactions = [...users].map(([emoji, user_ids]) => ({ emoji, user_ids }))
  return reactions.length > 0 ? { ...message, reactions } : message
}

function openPoll({ sealed, ...poll }: Poll, reading: Reading | undefined): Poll | null {
  if (!sealed) return { ...poll, encrypted: undefined }
  const said = bodyOf(reading, 'poll')
  const ids = new Map(poll.options.map(({ id, text }) => [text, id]))
  if (!said?.options.every(({ label }) => ids.has(label))) return null
  const options = said.options.map(({ label, text }) => ({ id: ids.get(label)!, text }))
  const answers = options.map(({ id }) => id).filter((id) => poll.answers.includes(id))
  return { ...poll, question: said.question, options, answers, encrypted: true }
}

/** Whether it has a place among the messages from before encryption began, of which there may be none. */
export function predates({ seq }: Message, since: number): boolean {
  return seq >= 1 && seq <= since
}

/** Turns what the server holds into what a person reads. The cache keeps the former. */
export class Opening {
  private readonly opened = new Recent<Said>(REMEMBERED)
  private readonly pollHomes = new Map<string, string>()

  constructor(private readonly options: OpeningOptions) {}

  /** This device's own words need no opening, and so replace their outbox entry without a flicker. */
  note(channelId: string, sealed: string, said: Said): void {
    this.opened.set(`${channelId} ${sealed}`, said)
  }

  /** Null if that takes keys, and so time. */
  now(message: Message): Message | null {
    const { channel_id } = message
    const read: Read = (sealed) => this.opened.get(`${channel_id} ${sealed}`)
    return this.envelopesOf(message).every(read) ? this.compose(message, read) : null
  }

  async message(message: Message): Promise<Message> {
    const readings = new Map<string, Reading>()
    for (const sealed of this.envelopesOf(message)) {
      readings.set(sealed, await this.read(message.channel_id, sealed))
    }
    return this.compose(message, (sealed) => readings.get(sealed))
  }

  messages(messages: Message[]): Promise<Message[]> {
    return Promise.all(messages.map((message) => this.message(message)))
  }

  /** Null if this user cannot read it. */
  async poll(poll: Poll): Promise<Poll | null> {
    const { id, channel_id, sealed } = poll
    const opened = openPoll(poll, sealed ? await this.read(channel_id, sealed) : undefined)
    if (opened?.encrypted && !this.pollHomes.has(id)) this.pollHomes.set(id, channel_id)
    return opened
  }

  /** Whether the server now lists it elsewhere than in the conversation where it was opened. */
  hasMoved({ id, channel_id }: Poll): boolean {
    return (this.pollHomes.get(id) ?? channel_id) !== channel_id
  }

  async passing(event: WordsEvent): Promise<WordsEvent> {
    const { sealed, ...payload } = event.payload
    if (!this.options.conversation(payload.channel_id)) return event
    const kind = event.type === 'typing.changed' ? 'typing' : 'effect'
    const said = sealed
      ? bodyOf(await this.read(payload.channel_id, sealed), kind, payload.user_id)
      : null
    const text = said?.text ?? (kind === 'effect' ? '' : undefined)
    return { type: event.type, payload: { ...payload, text } } as WordsEvent
  }

  /** What one user has said in sealed reactions to a message. */
  async reactionsOf(message: Message, userId: string): Promise<string[]> {
    const sealed = message.sealed_reactions?.[userId]
    const said = sealed
      ? bodyOf(await this.read(message.channel_id, sealed), 'reactions', userId)
      : null
    return said?.message_id === message.id ? said.emoji : []
  }

  /** Null unless the message is its author's own, and stands where they put it. */
  async bodyOf(message: Message): Promise<BodyOf<'message'> | null> {
    return message.sealed
      ? this.check(message, await this.read(message.channel_id, message.sealed))
      : null
  }

  private async read(channelId: string, sealed: string): Promise<Reading> {
    const reading =
      this.opened.get(`${channelId} ${sealed}`) ??
      (await this.options.conversation(channelId)?.open(sealed)) ??
      'forged'
    if (typeof reading === 'object') this.note(channelId, sealed, reading)
    return reading
  }

  private envelopesOf({ sealed, sealed_reactions = {}, poll_id }: Message): string[] {
    const poll = poll_id ? this.options.poll(poll_id)?.sealed : undefined
    return [sealed, poll, ...Object.values(sealed_reactions)].filter((one) => one !== undefined)
  }

  private check(message: Message, reading: Reading | undefined): BodyOf<'message'> | null {
    const said = bodyOf(reading, 'message', message.author_id)
    const inPlace =
      said?.client_id === message.client_id &&
      said.reply_to === message.reply_to?.id &&
      said.thread_id === message.in_thread?.id
    return inPlace ? said : null
  }

  private compose(given: Message, read: Read): Message {
    const since = this.options.conversation(given.channel_id)?.ledger.standing.since
    if (since === undefined && !given.sealed && !given.encrypted && !given.withheld) return given
    const { sealed, sealed_reactions = {}, encrypted: _claimed, withheld: _told, ...outer } = given
    const before = predates(given, since ?? Infinity)
    const message = withReactions(
      before ? outer : { ...outer, reactions: undefined },
      sealed_reactions,
      read,
    )

    if (sealed) {
      const reading = read(sealed)
      const said = this.check(given, reading)
      if (!said) return withhold(message, typeof reading === 'string' ? reading : 'forged')
      // The server has checked that these are the author's own uploads, and not another message's.
      const own = said.files?.flatMap((file) => attached(file, message))
      if (own) this.options.files(own)
      const files = own?.map(toFile) ?? (before ? message.files : undefined)
      // Each of these would be drawn in place of the author's words.
      const { poll_id: _poll, notice: _notice, call: _call, parcel: _parcel, ...written } = message
      return {
        ...written,
        text: said.text,
        action: said.action ? true : undefined,
        files,
        encrypted: true,
      }
    }
    if (before) return message

    // The server words these itself, so only their form is believed.
    const bare = { ...message, text: '', files: undefined }
    if (message.deleted ?? message.notice ?? message.call) return bare
    if (!message.poll_id) return withhold(message, 'forged')
    const envelope = this.options.poll(message.poll_id)?.sealed
    const reading = envelope ? read(envelope) : undefined
    if (typeof reading === 'string') return withhold(message, reading)
    const question = bodyOf(reading, 'poll')?.question
    return question
      ? { ...bare, text: `Poll: ${question}`, encrypted: true }
      : { ...bare, text: 'Poll' }
  }
}
