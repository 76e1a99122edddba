import { Client } from '../client/client'
import type { ClientListener, ClientOptions } from '../client/client-options'
import type { Request } from '../client/connection'
import { gather } from '../client/transfer'
import type { ClientView, Status } from '../client/view'
import { dial } from '../node/dial'
import { openStaging } from '../node/staging'
import { transfer } from '../node/transfer'
import type { Channel } from '../protocol/channels'
import type { MethodName, Params, Reply, ServerEvent } from '../protocol/contract'
import { hasCode, ParlorError } from '../protocol/errors'
import type { StoredFile } from '../protocol/files'
import type { Message } from '../protocol/messages'
import type { OwnUser, User } from '../protocol/users'
import { Commands } from './commands'
import type { Bot, BotEvents, CommandHandler, Heard, Outgoing, Where } from './face'
import { Inbox } from './inbox'
import { Listeners } from './listeners'
import { enter } from './places'
import { Readiness } from './readiness'
import { Sending } from './sending'
import type { Shelf } from './shelf'
import { storageOn } from './storage'

const FAREWELL_MS = 5000

interface BotOptions extends Pick<ClientOptions, 'address' | 'identity'> {
  shelf: Shelf
}

function toOutgoing(content: string | Outgoing): Outgoing {
  return typeof content === 'string' ? { text: content } : content
}

/** The app's client, behind a face for programs. */
export class ConnectedBot implements Bot {
  readonly closed: Promise<Error | null>

  private client!: Client
  private sending!: Sending
  private readonly listeners = new Listeners()
  private readonly readiness = new Readiness()
  private readonly inbox: Inbox
  private readonly commands: Commands
  private phase: 'starting' | 'online' | 'away' = 'starting'
  private closing: Promise<void> | null = null
  private finish!: (cause: Error | null) => void

  static async open({ shelf, ...options }: BotOptions, token: string): Promise<Bot> {
    const bot = new ConnectedBot(shelf)
    bot.client = await Client.open({
      ...options,
      dial,
      transfer,
      storage: storageOn(shelf),
      staging: openStaging(shelf.uploads),
      keyless: true,
      busyElsewhere: () => false,
      listener: bot.clientListener(),
    })
    bot.sending = new Sending(bot.client, bot.listeners.report)
    bot.client.start(token)
    try {
      await bot.readiness.wait()
    } catch (error) {
      await bot.close()
      throw error
    }
    setImmediate(() => bot.listeners.release())
    return bot
  }

  private constructor(shelf: Shelf) {
    this.closed = new Promise((resolve) => (this.finish = resolve))
    this.commands = new Commands(this.ask, (where, content) => this.send(where, content))
    this.inbox = new Inbox({
      shelf,
      request: (name, params) => this.client.request(name, params),
      state: () => this.view,
      listening: () => this.listeners.has('message') || this.listeners.has('timeline'),
      deliver: (message) => this.deliver(message),
      trouble: this.listeners.report,
    })
  }

  get me(): OwnUser {
    return this.view.me
  }

  get users(): User[] {
    return Object.values(this.view.users)
  }

  get channels(): Channel[] {
    return Object.values(this.view.channels)
  }

  get limits(): Record<string, number> {
    return this.view.limits
  }

  get online(): boolean {
    return this.readiness.ready
  }

  on<Name extends keyof BotEvents>(
    name: Name,
    listener: (payload: BotEvents[Name]) => unknown,
  ): () => void {
    if (name === 'message' || name === 'timeline') setImmediate(() => this.inbox.drain())
    return this.listeners.add(name, listener)
  }

  channel(where: Where): Promise<Channel> {
    return enter(where, this.view, this.ask)
  }

  send(where: Where, content: string | Outgoing): Promise<Message> {
    return this.sending.send(async () => (await this.channel(where)).id, toOutgoing(content))
  }

  reply(to: Message, content: string | Outgoing): Promise<Message> {
    const answer = { reply_to: to, in_thread: to.in_thread, ...toOutgoing(content) }
    return this.send(to.channel_id, answer)
  }

  async history(where: Where, count = 50): Promise<Heard[]> {
    const channel = await this.channel(where)
    let found: Message[] = []
    for (let before_seq: number | undefined; found.length < count;) {
      const limit = Math.min(count - found.length, this.view.limits.history_page)
      const page = { channel_id: channel.id, before_seq, limit }
      const { messages } = await this.ask('message.list', page)
      found = [...messages.filter(({ deleted }) => !deleted), ...found]
      if (messages.length < limit) break
      before_seq = messages[0]!.seq
    }
    return found.map((one) => ({ ...one, author: this.view.users[one.author_id], channel }))
  }

  async download(file: StoredFile): Promise<Uint8Array> {
    await this.readiness.wait()
    const bytes = await gather((await this.client.download(file.id)).body, file.size)
    if (bytes) return bytes
    throw new ParlorError('malformed', `The server sent more than the size of “${file.name}”.`)
  }

  command(name: string, description: string, handler: CommandHandler): Promise<void> {
    return this.commands.add(name, description, handler)
  }

  request<Name extends MethodName>(
    name: Name,
    ...[params]: [params?: Params<Name>]
  ): Promise<Reply<Name>> {
    return this.ask(name, params ?? ({} as Params<Name>))
  }

  close(): Promise<void> {
    return (this.closing ??= this.shutDown(null))
  }

  private get view(): ClientView {
    return this.client.view
  }

  private readonly ask: Request = async (name, params) => {
    await this.readiness.wait()
    return this.client.request(name, params)
  }

  private async shutDown(cause: Error | null): Promise<void> {
    this.inbox.stop()
    if (this.online) await this.sending.settled(FAREWELL_MS)
    const error = cause ?? new ParlorError('offline', 'The connection was closed.')
    this.readiness.end(error)
    await this.sending.end(error)
    await this.client.close().finally(() => this.finish(cause))
  }

  private clientListener(): ClientListener {
    const unheard = (): void => undefined
    return {
      update: ({ patch, messages }) => {
        this.sending.follow(messages)
        if (patch.status) this.follow(patch.status)
      },
      snapshot: ({ messages }) => {
        this.inbox.review()
        this.inbox.hold(messages)
      },
      event: (event) => this.hear(event),
      cacheFailed: this.listeners.report,
      keysFailed: this.listeners.report,
      news: unheard,
      passing: unheard,
      callSignal: unheard,
      voiceSignal: unheard,
    }
  }

  private follow(status: Status): void {
    const before = this.phase
    this.readiness.set(status.state === 'online')
    if (status.state === 'online') {
      this.phase = 'online'
      this.inbox.drain()
      if (before !== 'away') return
      this.commands.renew().catch((error: unknown) => {
        if (!hasCode(error, 'offline')) this.listeners.report(error)
      })
      this.listeners.emit('online', undefined)
    } else if (status.state === 'signed_out') {
      const cause = new ParlorError('unauthenticated', status.reason)
      this.listeners.report(cause)
      this.closing ??= this.shutDown(cause).catch(this.listeners.report)
    } else if (status.state === 'offline') {
      if (before === 'starting') return this.readiness.end(ParlorError.received(status.failure))
      this.phase = 'away'
      if (before === 'online') this.listeners.emit('offline', status.failure)
    }
  }

  private hear(event: ServerEvent): void {
    if (event.type === 'message.created') {
      this.inbox.hold([event.payload.message])
      this.inbox.drain([event.payload.message.channel_id])
    } else if (/^channel\.(joined|left|deleted)$/.test(event.type)) {
      this.inbox.review()
    } else if (event.type === 'command.invoked') {
      this.commands.run(event.payload).catch(this.listeners.report)
    }
    this.listeners.emit(event.type, event.payload)
  }

  private deliver(message: Message): void {
    const { channel_id, author_id, deleted, notice, call } = message
    const { channels, users, me } = this.view
    const heard = { ...message, author: users[author_id], channel: channels[channel_id]! }
    this.listeners.emit('timeline', heard)
    if (author_id !== me.id && !deleted && !notice && !call) this.listeners.emit('message', heard)
  }
}
