import { retryWait } from '../client/backoff'
import type { Request } from '../client/connection'
import type { AccountState } from '../client/state'
import { hasCode, toFailure } from '../protocol/errors'
import type { Message } from '../protocol/messages'
import type { Change, Shelf } from './shelf'

const MARKS = 'heard/'
const BEGUN = 'begun'
const PAGE = 200
/** For each channel that is being caught up with. What does not fit is fetched in its turn. */
const HELD_MESSAGES = 2000

export interface InboxOptions {
  shelf: Shelf
  request: Request
  state(): Pick<AccountState, 'channels' | 'memberships'>
  /** Until somebody listens, messages stay on the server. */
  listening(): boolean
  deliver(message: Message): void
  trouble(error: unknown): void
}

/**
 * Hands over each message once, in its channel's order. A channel's `seq` has no gaps, so one mark
 * for each tells what is owed, after an absence of any length.
 */
export class Inbox {
  private readonly marks: Map<string, number>
  private readonly held = new Map<string, Map<number, Message>>()
  private readonly draining = new Set<string>()
  private begun: boolean
  private failures = 0
  private retry: NodeJS.Timeout | undefined
  private stopped = false

  constructor(private readonly options: InboxOptions) {
    const kept = options.shelf.read(MARKS)
    this.marks = new Map(kept.map(([key, json]) => [key.slice(MARKS.length), Number(json)]))
    this.begun = options.shelf.read(BEGUN).length > 0
  }

  /** After a snapshot, and whenever a channel is joined or left. */
  review(): void {
    const { channels, memberships } = this.options.state()
    const changes: Change[] = this.begun ? [] : [[BEGUN, 'true']]
    for (const id of this.marks.keys()) {
      if (!memberships[id]) changes.push(this.mark(id, null))
    }
    for (const { channel_id: id, last_seq, read_seq } of Object.values(memberships)) {
      const joinedAt = channels[id]?.kind === 'dm' ? 0 : read_seq
      // A server that was put back to a backup is behind the mark.
      const mark = Math.min(last_seq, this.marks.get(id) ?? (this.begun ? joinedAt : last_seq))
      if (mark !== this.marks.get(id)) changes.push(this.mark(id, mark))
    }
    this.begun = true
    this.save(changes)
  }

  /** Spares fetching these. */
  hold(messages: Message[]): void {
    if (!this.options.listening()) return
    for (const message of messages) {
      const { channel_id, seq } = message
      const ahead = seq - (this.marks.get(channel_id) ?? Infinity)
      if (ahead < 1 || ahead > HELD_MESSAGES) continue
      const held = this.held.get(channel_id) ?? new Map<number, Message>()
      this.held.set(channel_id, held.set(seq, message))
    }
  }

  drain(channelIds: Iterable<string> = this.marks.keys()): void {
    for (const id of channelIds) if (!this.draining.has(id)) void this.drainChannel(id)
  }

  stop(): void {
    this.stopped = true
    clearTimeout(this.retry)
  }

  private async drainChannel(id: string): Promise<void> {
    this.draining.add(id)
    try {
      for (let owed = this.owed(id); owed; owed = this.owed(id)) {
        const message = this.held.get(id)?.get(owed.first)
        if (!message) await this.fetch(id, owed.first, Math.min(owed.last, owed.first + PAGE - 1))
        else {
          this.options.deliver(message)
          this.held.get(id)?.delete(message.seq)
          this.save([this.mark(id, message.seq)])
        }
      }
    } catch (error) {
      this.failed(error)
    } finally {
      this.held.delete(id)
      this.draining.delete(id)
    }
  }

  private owed(id: string): { first: number; last: number } | null {
    if (this.stopped || !this.options.listening()) return null
    const { channels, memberships } = this.options.state()
    const first = Math.max(this.marks.get(id) ?? Infinity, channels[id]?.cleared_seq ?? 0) + 1
    const last = memberships[id]?.last_seq ?? 0
    return first <= last ? { first, last } : null
  }

  private async fetch(channel_id: string, first: number, last: number): Promise<void> {
    const page = { channel_id, before_seq: last + 1, limit: last - first + 1 }
    const { messages } = await this.options.request('message.list', page)
    this.failures = 0
    if (this.owed(channel_id)?.first !== first) return
    // What the server no longer has would otherwise be asked for without end.
    const found = messages.find(({ seq }) => seq >= first)?.seq ?? last + 1
    this.save([this.mark(channel_id, found - 1)])
    this.hold(messages)
  }

  private failed(error: unknown): void {
    if (this.stopped || hasCode(error, 'offline', 'unauthenticated', 'not_found')) return
    if (!hasCode(error, 'rate_limited')) this.options.trouble(error)
    clearTimeout(this.retry)
    const wait = retryWait(this.failures++, toFailure(error).retry_after_ms)
    this.retry = setTimeout(() => this.drain(), wait)
  }

  private mark(id: string, seq: number | null): Change {
    if (seq === null) this.marks.delete(id)
    else this.marks.set(id, seq)
    return [MARKS + id, seq === null ? null : String(seq)]
  }

  private save(changes: Change[]): void {
    try {
      this.options.shelf.write(changes, false)
    } catch (error) {
      this.options.trouble(error)
    }
  }
}
