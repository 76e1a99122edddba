import type { Message } from '../protocol/messages'
import type { AccountState } from './state'
import type { OutboxEntry } from './view'

/** What is kept between runs, each field under its own key. Presence is not worth keeping. */
export interface Saved extends Omit<AccountState, 'presence'> {
  cursor: string | null
  /** Read markers that the server has not confirmed, by channel id. */
  reads: Record<string, number>
}

export type Write =
  | { op: 'save'; fields: Partial<Saved> }
  | { op: 'put_messages'; messages: Message[] }
  /** Of one channel, or with null of all. */
  | { op: 'drop_messages'; channel_id: string | null }
  /** A replaced entry keeps its place in the queue. */
  | { op: 'put_outbox'; entry: OutboxEntry }
  | { op: 'drop_outbox'; client_id: string }

/** One account's cache and outbox. */
export interface ClientStorage {
  load(): Promise<{ saved: Partial<Saved>; outbox: OutboxEntry[] }>
  /** All or nothing. A durable write survives a power cut once it has resolved. */
  write(writes: Write[], options: { durable: boolean }): Promise<void>
  /** Those that are held from `first` to `last`, both included, oldest first. */
  readMessages(channelId: string, first: number, last: number): Promise<Message[]>
  close(): Promise<void>
}
