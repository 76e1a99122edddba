import { hasCode, ParlorError, toFailure, type Failure } from '../protocol/errors'
import { messageText, type Message } from '../protocol/messages'
import { validate } from '../protocol/validate'
import { retryWait } from './backoff'
import type { Request } from './connection'
import type { ClientStorage, Write } from './storage'
import type { OutboxEntry } from './view'

export const OUTBOX_ENTRIES = 1000

export interface OutboxOptions {
  storage: ClientStorage
  request: Request
  changed(): void
  acknowledged(message: Message): void
}

/** A server that is short of disk or asks for patience will take the message later. */
function isPassing({ code }: Failure): boolean {
  return code === 'unavailable' || code === 'rate_limited'
}

/** Messages on their way out: on disk first, then sent one by one until each is acknowledged. */
export class Outbox {
  private sending = false
  private failures = 0
  private timer: ReturnType<typeof setTimeout> | undefined
  private stopped = false

  constructor(
    public entries: OutboxEntry[],
    private readonly options: OutboxOptions,
  ) {}

  async add(channel_id: string, text: string): Promise<void> {
    validate(messageText, text)
    if (this.entries.length >= OUTBOX_ENTRIES) {
      throw new ParlorError(
        'limit_exceeded',
        `${OUTBOX_ENTRIES} messages are already waiting to be sent, which is the limit.`,
      )
    }
    const client_id = crypto.randomUUID()
    const entry = { client_id, channel_id, text, created_at: Date.now(), failure: null }
    await this.store({ op: 'put_outbox', entry })
    this.set([...this.entries, entry])
    this.flush()
  }

  async retry(clientId: string): Promise<void> {
    await this.mark(clientId, null)
    this.flush()
  }

  async discard(client_id: string): Promise<void> {
    if (!this.find(client_id)?.failure) return
    await this.store({ op: 'drop_outbox', client_id })
    this.set(this.entries.filter((entry) => entry.client_id !== client_id))
  }

  /** Forgets the entries that became these messages. The caller stores the result with them. */
  settle(own: Message[]): Write[] {
    const sent = new Set(own.map((message) => message.client_id))
    const settled = this.entries.filter((entry) => sent.has(entry.client_id))
    if (settled.length > 0) this.entries = this.entries.filter((one) => !sent.has(one.client_id))
    return settled.map(({ client_id }) => ({ op: 'drop_outbox', client_id }))
  }

  flush(): void {
    clearTimeout(this.timer)
    const entry = this.entries.find(({ failure }) => !failure || isPassing(failure))
    if (!entry || this.sending || this.stopped) return
    this.sending = true
    void this.send(entry).then((wait) => {
      this.sending = false
      if (wait === 0) this.flush()
      else if (wait !== null && !this.stopped) this.timer = setTimeout(() => this.flush(), wait)
    })
  }

  stop(): void {
    this.stopped = true
    clearTimeout(this.timer)
  }

  /** Resolves to the wait before the next send, or to null if that is when the server is back. */
  private async send({ channel_id, client_id, text }: OutboxEntry): Promise<number | null> {
    try {
      await this.options.request('message.send', { channel_id, client_id, text }, ({ message }) =>
        this.options.acknowledged({ ...message, client_id }),
      )
      this.failures = 0
      return 0
    } catch (error) {
      if (hasCode(error, 'offline', 'unauthenticated')) return null
      const failure = toFailure(error)
      // If the mark is not stored, the entry is merely tried once more after a restart.
      await this.mark(client_id, failure).catch(() => undefined)
      return isPassing(failure) ? retryWait(this.failures++, failure.retry_after_ms) : 0
    }
  }

  private async mark(clientId: string, failure: Failure | null): Promise<void> {
    const old = this.find(clientId)
    if (!old) return
    const entry = { ...old, failure }
    this.set(this.entries.map((other) => (other === old ? entry : other)))
    await this.store({ op: 'put_outbox', entry })
  }

  private find(clientId: string): OutboxEntry | undefined {
    return this.entries.find((entry) => entry.client_id === clientId)
  }

  private set(entries: OutboxEntry[]): void {
    this.entries = entries
    this.options.changed()
  }

  private async store(write: Write): Promise<void> {
    try {
      await this.options.storage.write([write], { durable: true })
    } catch (error) {
      const cause = toFailure(error).message
      throw new ParlorError('storage', `The message could not be saved on this computer: ${cause}`)
    }
  }
}
