import type { ServerEvent } from '../protocol/contract'
import { limits } from '../protocol/limits'
import type { ServerAddress } from '../protocol/links'
import type { Message } from '../protocol/messages'
import type { Snapshot } from '../protocol/sync'
import { Calls } from './calls'
import type { Request } from './connection'
import { readPage } from './history'
import { Journal } from './journal'
import { Line } from './line'
import { findNews, type News } from './news'
import { Outbox } from './outbox'
import { stillPending, withReads } from './reads'
import type { Dial } from './socket'
import { fromSnapshot, reduce, type AccountState } from './state'
import type { ClientStorage, Saved } from './storage'
import type { ClientUpdate, ClientView, HistoryPage, OutboxEntry, Status } from './view'

export interface ClientListener {
  update(update: ClientUpdate): void
  /** Once for a live message, and once for all that a reconnect brought. */
  news(news: News[]): void
  callSignal(callId: string, data: string): void
  /** The cache could not be written. The client goes on without it. */
  cacheFailed(error: unknown): void
}

export interface ClientOptions {
  dial: Dial
  storage: ClientStorage
  address: ServerAddress
  /** Whose account this is, for as long as the cache does not say. */
  identity: Pick<AccountState, 'server' | 'me'>
  busyElsewhere(): boolean
  listener: ClientListener
}

/** One account's live connection, and all that it knows. */
export class Client {
  readonly outbox: Outbox
  readonly calls: Calls
  readonly request: Request
  view: ClientView

  private readonly line: Line
  private readonly journal: Journal
  private state: AccountState
  private cursor: string | null
  private reads: Saved['reads']
  private status: Status = { state: 'signed_out', reason: 'Sign in to catch up.' }
  private limits = limits

  static async open(options: ClientOptions): Promise<Client> {
    const { saved, outbox } = await options.storage.load()
    return new Client(options, saved, outbox)
  }

  private constructor(
    private readonly options: ClientOptions,
    saved: Partial<Saved>,
    entries: OutboxEntry[],
  ) {
    const { dial, address, storage, identity, listener } = options
    const { cursor = null, reads = {}, ...state } = saved
    this.state = { ...identity, users: {}, channels: {}, memberships: {}, ...state, presence: {} }
    this.cursor = cursor
    this.reads = reads

    this.line = new Line({
      dial,
      address,
      serverId: identity.server.id,
      cursor: () => this.cursor,
      status: (status) => this.setStatus(status),
      snapshot: (snapshot) => this.takeSnapshot(snapshot),
      event: (event) => this.takeEvent(event),
    })
    this.request = this.line.request
    this.journal = new Journal(
      storage,
      saved,
      () => this.saved(),
      (error) => listener.cacheFailed(error),
    )
    this.outbox = new Outbox(entries, {
      storage,
      request: this.request,
      changed: () => this.publish(),
      acknowledged: (message) => this.advance(this.state, [message]),
    })
    this.calls = new Calls({
      request: this.request,
      busyElsewhere: () => options.busyElsewhere(),
      changed: () => this.publish(),
      signal: (callId, data) => listener.callSignal(callId, data),
    })
    this.view = this.compose()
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
    this.calls.end(false)
    await this.request('auth.logout', {}).catch(() => undefined)
    this.line.stop()
    this.setStatus({ state: 'signed_out', reason: 'Sign in to send and receive messages.' })
  }

  async close(): Promise<void> {
    this.calls.end(false)
    this.line.stop()
    this.outbox.stop()
    await this.journal.flush()
    await this.options.storage.close()
  }

  history(channel_id: string, limit: number, beforeSeq = Infinity): Promise<HistoryPage> {
    const last = Math.min(beforeSeq - 1, this.state.memberships[channel_id]?.last_seq ?? 0)
    const cached = async (from: number, to: number): Promise<Message[]> => {
      await this.journal.flush()
      return this.options.storage.readMessages(channel_id, from, to)
    }
    const fetch = async (before_seq: number): Promise<Message[]> => {
      const params = { channel_id, before_seq, limit }
      const page = await this.request('message.list', params, ({ messages }) => {
        if (this.state.memberships[channel_id]) this.journal.add({ op: 'put_messages', messages })
      })
      return page.messages
    }
    return readPage({ cached, fetch }, last, limit)
  }

  markRead(channelId: string, upTo: number): void {
    const membership = this.view.memberships[channelId]
    const seq = Math.min(upTo, membership?.last_seq ?? 0)
    if (!membership || seq <= membership.read_seq) return
    this.reads = { ...this.reads, [channelId]: seq }
    this.advance(this.state, [])
    this.sendRead(channelId, seq)
  }

  /** The marker stays pending until the server's event confirms it, so a failure costs nothing. */
  private sendRead(channel_id: string, seq: number): void {
    this.request('channel.mark_read', { channel_id, seq }).catch(() => undefined)
  }

  private setStatus(status: Status): void {
    const wasOnline = this.status.state === 'online'
    this.status = status
    if (wasOnline) this.state = { ...this.state, presence: {} }
    this.publish()

    if (status.state === 'online') {
      this.calls.foundServer()
      this.outbox.flush()
      for (const [id, seq] of Object.entries(this.reads)) this.sendRead(id, seq)
    } else {
      this.calls.lostServer(status.state === 'signed_out' ? 0 : this.limits.call_grace_ms)
    }
  }

  private takeSnapshot(snapshot: Snapshot): void {
    const before = this.state
    const firstEver = this.cursor === null
    this.cursor = snapshot.cursor
    if (!snapshot.resumed) this.journal.add({ op: 'drop_messages', channel_id: null })
    this.advance(fromSnapshot(snapshot), snapshot.messages, !snapshot.resumed)
    if (!firstEver) this.announce(before, snapshot.messages)
  }

  private takeEvent(event: ServerEvent): void {
    const before = this.state
    if (event.type === 'server.greeting') {
      this.limits = { ...limits, ...event.payload.limits }
    } else if (event.type === 'message.created') {
      this.cursor = event.payload.cursor
      this.advance(reduce(before, event), [event.payload.message])
      this.announce(before, [event.payload.message])
    } else {
      this.advance(reduce(before, event), [])
      this.calls.follow(event)
    }
  }

  private announce(before: AccountState, messages: Message[]): void {
    const news = findNews(before, this.view, messages)
    if (news.length > 0) this.options.listener.news(news)
  }

  /** Every change of state or history passes here, on its way to the cache and the listener. */
  private advance(state: AccountState, messages: Message[], historyReset = false): void {
    if (state.memberships !== this.state.memberships) {
      for (const channel_id of Object.keys(this.state.memberships)) {
        if (!state.memberships[channel_id]) this.journal.add({ op: 'drop_messages', channel_id })
      }
    }
    this.state = state
    this.reads = stillPending(this.reads, state.memberships)
    const own = messages.filter((message) => message.author_id === state.me.id)
    if (messages.length > 0) this.journal.add({ op: 'put_messages', messages })
    this.journal.add(...this.outbox.settle(own))
    this.publish(messages, historyReset)
  }

  private publish(messages: Message[] = [], history_reset = false): void {
    const before = this.view
    this.view = this.compose()
    const changed = Object.entries(this.view).filter(
      ([key, value]) => value !== before[key as keyof ClientView],
    )
    if (changed.length === 0 && messages.length === 0) return
    this.options.listener.update({ patch: Object.fromEntries(changed), messages, history_reset })
  }

  private compose(): ClientView {
    return {
      ...this.state,
      memberships: withReads(this.state.memberships, this.reads),
      status: this.status,
      limits: this.limits,
      outbox: this.outbox.entries,
      call: this.calls.state,
    }
  }

  private saved(): Saved {
    const { server, me, users, channels, memberships } = this.state
    return { server, me, users, channels, memberships, cursor: this.cursor, reads: this.reads }
  }
}
