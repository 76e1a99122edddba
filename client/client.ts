import type { ServerEvent } from '../protocol/contract'
import { limits } from '../protocol/limits'
import type { ServerAddress } from '../protocol/links'
import type { Message } from '../protocol/messages'
import type { Snapshot } from '../protocol/sync'
import { isActive } from './call-state'
import { Calls } from './calls'
import type { Request } from './connection'
import { download, type Download } from './downloads'
import { Encryption } from './encryption/encryption'
import { History } from './history'
import { Journal } from './journal'
import { Line } from './line'
import { Markers } from './markers'
import { findNews } from './news'
import { Outbox } from './outbox'
import { isSeated, Rooms } from './rooms'
import type { Dial } from './socket'
import type { Staging } from './staging'
import { fromSnapshot, NOTHING_KNOWN, reduce, type AccountState } from './state'
import type { ClientStorage, Saved } from './storage'
import type { Transfer } from './transfer'
import { Uploads } from './uploads'
import type { ClientUpdate, ClientView, FeedEvent, OutboxEntry, PassingEvent, Status } from './view'

export interface ClientListener {
  update(update: ClientUpdate): void
  /** Once for a live message, and once for all that a reconnect brought. */
  news(messages: Message[]): void
  passing(event: PassingEvent): void
  callSignal(callId: string, data: string): void
  voiceSignal(sessionId: string, from: string | undefined, data: string): void
  /** The cache could not be written. The client goes on without it. */
  cacheFailed(error: unknown): void
  /** Work on keys that nobody waited for has failed. It is tried again. */
  keysFailed(error: unknown): void
  /** For a program: each snapshot and event as the server sent it, once the view has taken it in. */
  snapshot?(snapshot: Snapshot): void
  event?(event: ServerEvent): void
}

export interface ClientOptions {
  dial: Dial
  transfer: Transfer
  storage: ClientStorage
  staging: Staging
  address: ServerAddress
  /** Whose account this is, for as long as the cache does not say. */
  identity: Pick<AccountState, 'server' | 'me'>
  /** For a client that takes no part in encryption, such as a bot. */
  keyless?: boolean
  busyElsewhere(): boolean
  listener: ClientListener
}

function isFeed(event: ServerEvent): event is FeedEvent {
  return /^(terminal|traffic)\./.test(event.type) || event.type === 'command.answered'
}

/** One account's live connection, and all that it knows. */
export class Client {
  readonly outbox: Outbox
  readonly uploads: Uploads
  readonly history: History
  readonly markers: Markers
  readonly calls: Calls
  readonly rooms: Rooms
  readonly encryption: Encryption
  /** Seals and opens what belongs to an encrypted conversation. */
  readonly request: Request
  view!: ClientView

  private readonly line: Line
  private readonly journal: Journal
  private state: AccountState
  private cursor: string | null
  private idle = false
  private status: Status = { state: 'signed_out', reason: 'Sign in to catch up.' }
  private limits = limits

  static async open(options: ClientOptions): Promise<Client> {
    const { saved, outbox } = await options.storage.load()
    const client = new Client(options, saved, outbox)
    await client.encryption.load()
    client.view = client.compose()
    await client.uploads.sweep(outbox.flatMap(({ uploads = [] }) => uploads))
    return client
  }

  private constructor(
    private readonly options: ClientOptions,
    saved: Partial<Saved>,
    entries: OutboxEntry[],
  ) {
    const { dial, transfer, address, storage, staging, identity, listener } = options
    const { cursor = null, reads = {}, ...state } = saved
    this.state = { ...identity, ...NOTHING_KNOWN, ...state }
    this.cursor = cursor

    this.line = new Line({
      dial,
      transfer,
      address,
      serverId: identity.server.id,
      cursor: () => this.cursor,
      status: (status) => this.setStatus(status),
      snapshot: (snapshot) => {
        this.takeSnapshot(snapshot)
        listener.snapshot?.(snapshot)
      },
      event: (event) => {
        if (isFeed(event)) listener.passing(event)
        else this.takeEvent(event)
        listener.event?.(event)
      },
    })
    const { request } = this.line
    const current = (): AccountState => this.state
    const encryption = (this.encryption = new Encryption({
      keyless: options.keyless,
      storage,
      request,
      state: current,
      changed: () => this.publish(),
      keysArrived: () => this.publish([], true),
      unblocked: () => void this.outbox.retryHeld(),
      trouble: (error) => listener.keysFailed(error),
    }))
    this.request = encryption.request
    this.journal = new Journal(
      storage,
      saved,
      () => this.saved(),
      (error) => listener.cacheFailed(error),
    )
    const { journal } = this
    this.history = new History({
      storage,
      journal,
      request,
      state: current,
      open: (messages) => encryption.opening.messages(messages),
    })
    this.markers = new Markers(reads, {
      request,
      state: current,
      changed: () => this.advance(this.state, []),
    })
    const { exchange } = this.line
    this.uploads = new Uploads({ staging, request, exchange, limits: () => this.limits })
    this.outbox = new Outbox(entries, {
      storage,
      request: this.request,
      uploads: this.uploads,
      online: () => this.status.state === 'online',
      changed: () => this.publish(),
      acknowledged: (message) => this.advance(this.state, [message]),
    })
    this.calls = new Calls({
      request,
      busyElsewhere: () => isSeated(this.rooms.seat) || options.busyElsewhere(),
      changed: () => this.publish(),
      signal: (callId, data) => listener.callSignal(callId, data),
    })
    this.rooms = new Rooms({
      request,
      busy: () => isActive(this.calls.state) || options.busyElsewhere(),
      changed: () => this.publish(),
      signal: (sessionId, from, data) => listener.voiceSignal(sessionId, from, data),
    })
  }

  /** Whether this device is ringing, in a call or in a room. */
  get talking(): boolean {
    return isActive(this.calls.state) || isSeated(this.rooms.seat)
  }

  /** Ends the call or leaves the room, whichever there is. */
  hangUp(): void {
    this.calls.end(false)
    this.rooms.leave()
  }

  start(token: string): void {
    this.line.start(token)
  }

  wake(): void {
    this.line.wake()
  }

  moveTo(address: ServerAddress): void {
    this.line.moveTo(address)
  }

  /** The token is revoked if the server can be reached, and forgotten either way. */
  async signOut(): Promise<void> {
    this.hangUp()
    await this.request('auth.logout', {}).catch(() => undefined)
    this.line.stop()
    this.setStatus({ state: 'signed_out', reason: 'Sign in to send and receive messages.' })
  }

  async close(): Promise<void> {
    this.hangUp()
    this.line.stop()
    this.outbox.stop()
    this.encryption.keyring.stop()
    this.markers.stop()
    await this.journal.flush()
    await this.options.storage.close()
  }

  download(fileId: string, options?: Parameters<typeof download>[2]): Promise<Download> {
    return download(
      { storage: this.options.storage, exchange: this.line.exchange },
      fileId,
      options,
    )
  }

  /** Whether nobody is at this device. */
  setIdle(idle: boolean): void {
    if (idle === this.idle) return
    this.idle = idle
    this.sendIdle()
  }

  private sendIdle(): void {
    this.request('presence.idle', { idle: this.idle }).catch(() => undefined)
  }

  private setStatus(status: Status): void {
    const wasOnline = this.status.state === 'online'
    this.status = status
    if (wasOnline) this.state = { ...this.state, presence: {}, rooms: {} }
    this.publish()

    if (status.state === 'online') {
      this.encryption.keyring.sync()
      this.calls.foundServer()
      this.rooms.foundServer((last) =>
        Object.values(this.state.rooms)
          .flatMap(({ participants }) => participants)
          .some(({ user_id, session_id }) => user_id === this.state.me.id && session_id !== last),
      )
      this.outbox.flush()
      this.markers.resend()
      if (this.idle) this.sendIdle()
    } else {
      this.calls.lostServer(status.state === 'signed_out')
      this.rooms.lostServer(status.state === 'signed_out')
    }
  }

  private takeSnapshot(snapshot: Snapshot): void {
    const before = this.state
    const firstEver = this.cursor === null
    this.cursor = snapshot.cursor
    if (!snapshot.resumed) {
      this.journal.add({ op: 'drop_messages', channel_id: null })
      // After a restore, the same `seq` can be a message that nobody has seen.
      this.markers.pending = {}
    }
    this.advance(fromSnapshot(snapshot), snapshot.messages, !snapshot.resumed)
    if (!firstEver) this.announce(before, snapshot.messages)
  }

  private takeEvent(event: Exclude<ServerEvent, FeedEvent>): void {
    const before = this.state
    if (event.type === 'server.greeting') {
      this.limits = { ...limits, ...event.payload.limits }
    } else if (event.type === 'typing.changed' || event.type === 'effect.played') {
      this.encryption.pass(event, (opened) => this.options.listener.passing(opened))
    } else if ('cursor' in event.payload) {
      this.cursor = event.payload.cursor
      this.advance(reduce(before, event), [event.payload.message])
      this.announce(before, [event.payload.message])
    } else {
      this.advance(reduce(before, event), [])
      this.encryption.keyring.hear(event)
      this.calls.follow(event)
      this.rooms.follow(event)
    }
  }

  private announce(before: AccountState, messages: Message[]): void {
    const news = findNews(before, this.view, messages)
    if (news.length > 0)
      this.encryption.openAll(news, (opened) => this.options.listener.news(opened))
  }

  /** Every change of state or history passes here, on its way to the cache and the listener. */
  private advance(state: AccountState, messages: Message[], historyReset = false): void {
    if (state.memberships !== this.state.memberships) {
      for (const channel_id of Object.keys(this.state.memberships)) {
        if (!state.memberships[channel_id]) this.journal.add({ op: 'drop_messages', channel_id })
      }
    }
    if (state.channels !== this.state.channels) {
      for (const { id: channel_id, cleared_seq } of Object.values(state.channels)) {
        if (!cleared_seq || cleared_seq === this.state.channels[channel_id]?.cleared_seq) continue
        this.journal.add({ op: 'drop_messages', channel_id })
        historyReset = true
      }
    }
    const before = this.state
    this.state = state
    this.encryption.follow(before, state)
    this.markers.settle()
    const own = messages.filter((message) => message.author_id === state.me.id)
    if (messages.length > 0) this.journal.add({ op: 'put_messages', messages })
    this.journal.add(...this.outbox.settle(own))
    const readable = this.encryption.sort(messages, (opened) => this.publish(opened))
    this.publish(readable, historyReset)
  }

  private publish(messages: Message[] = [], history_reset = false): void {
    const before = this.view
    this.view = this.compose()
    const changed = Object.entries(this.view).filter(
      ([key, value]) => value !== before[key as keyof ClientView],
    )
    if (changed.length === 0 && messages.length === 0 && !history_reset) return
    this.options.listener.update({ patch: Object.fromEntries(changed), messages, history_reset })
  }

  private compose(): ClientView {
    return {
      ...this.state,
      ...this.markers.view,
      polls: this.encryption.polls.view(this.state.polls),
      encryption: this.encryption.view,
      status: this.status,
      limits: this.limits,
      outbox: this.outbox.entries,
      progress: this.outbox.progress,
      call: this.calls.state,
      seat: this.rooms.seat,
    }
  }

  private saved(): Saved {
    const { presence: _presence, rooms: _rooms, ...kept } = this.state
    return { ...kept, cursor: this.cursor, reads: this.markers.pending }
  }
}
