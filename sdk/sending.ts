import { randomUUID } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { basename } from 'node:path'
import { getMimeType } from 'hono/utils/mime'
import type { Client } from '../client/client'
import type { OutboxEntry, Upload } from '../client/view'
import { ParlorError, toFailure } from '../protocol/errors'
import type { Message } from '../protocol/messages'
import type { Attachment, Outgoing } from './face'

const CHUNK_BYTES = 1024 * 1024
/** The outbox tries these again by itself. */
const PASSING = ['unavailable', 'rate_limited']

interface Waiting {
  resolve(message: Message): void
  reject(error: Error): void
}

/** Puts messages into the client's outbox, and tells each sender what became of theirs. */
export class Sending {
  private readonly waiting = new Map<string, Waiting>()
  private readonly unsettled = new Set<Promise<unknown>>()
  private readonly discarded = new WeakSet<OutboxEntry>()
  private queued: Promise<unknown> = Promise.resolve()
  private ended: Error | null = null

  constructor(
    private readonly client: Client,
    private readonly trouble: (error: unknown) => void,
  ) {}

  /** Calls keep their order, although finding a channel or reading a file takes time. */
  send(findChannel: () => Promise<string>, content: Outgoing): Promise<Message> {
    const clientId = randomUUID()
    const sent = new Promise<Message>((resolve, reject) => {
      if (this.ended) throw this.ended
      this.waiting.set(clientId, { resolve, reject })
      this.queued = this.queued
        .then(async () => this.queue(await findChannel(), content, clientId))
        .catch((error: Error) => this.take(clientId)?.reject(error))
    })
    const settled: Promise<unknown> = sent
      .catch(() => undefined)
      .then(() => this.unsettled.delete(settled))
    this.unsettled.add(settled)
    // A promise of its own, so that a refusal which the caller ignores is not passed over.
    return sent.then((message) => message)
  }

  follow(messages: Message[]): void {
    const { me, outbox } = this.client.view
    for (const message of messages) {
      if (message.author_id === me.id) this.take(message.client_id ?? '')?.resolve(message)
    }
    for (const entry of outbox) {
      const { client_id, failure } = entry
      if (!failure || PASSING.includes(failure.code) || this.discarded.has(entry)) continue
      this.discarded.add(entry)
      const waiting = this.take(client_id)
      if (waiting) waiting.reject(ParlorError.received(failure))
      else this.trouble(ParlorError.received(failure))
      // The outbox is still storing its verdict, which must not outlast the entry.
      setImmediate(
        () => this.ended ?? void this.client.outbox.discard(client_id).catch(this.trouble),
      )
    }
  }

  /** Resolves once nothing is on its way, or after `ms`. */
  settled(ms: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, ms)
      void Promise.all(this.unsettled).then(() => {
        clearTimeout(timer)
        setImmediate(resolve)
      })
    })
  }

  /** Resolves once nothing more is being written. */
  async end(error: Error): Promise<void> {
    this.ended = error
    await this.queued
    for (const clientId of this.waiting.keys()) this.take(clientId)?.reject(error)
  }

  private take(clientId: string): Waiting | undefined {
    const waiting = this.waiting.get(clientId)
    this.waiting.delete(clientId)
    return waiting
  }

  private async queue(channel_id: string, content: Outgoing, clientId: string): Promise<void> {
    const { text = '', files = [], action, reply_to, in_thread } = content
    const uploads: Upload[] = []
    try {
      for (const file of files) await this.stage(file, uploads)
      const draft = {
        channel_id,
        text,
        action: action ? (true as const) : undefined,
        reply_to: reply_to && { id: reply_to.id, seq: reply_to.seq },
        in_thread: in_thread && { id: in_thread.id, seq: in_thread.seq },
        uploads: uploads.length > 0 ? uploads : undefined,
      }
      await this.client.outbox.add(draft, clientId)
    } catch (error) {
      await this.client.uploads.abandon(uploads)
      throw error
    }
  }

  /** A copy, so that the file may change or go as soon as it has been read. */
  private async stage(file: Attachment, uploads: Upload[]): Promise<void> {
    const { name, type } = typeof file === 'string' ? { name: basename(file), type: '' } : file
    const upload = {
      upload_id: randomUUID(),
      name,
      type: type || (getMimeType(name.toLowerCase()) ?? 'application/octet-stream'),
      size: 0,
    }
    uploads.push(upload)
    try {
      const chunks: AsyncIterable<Uint8Array> | Uint8Array[] =
        typeof file === 'string'
          ? createReadStream(file, { highWaterMark: CHUNK_BYTES })
          : [file.bytes]
      for await (const chunk of chunks) {
        await this.client.uploads.append(upload.upload_id, chunk)
        upload.size += chunk.length
      }
    } catch (error) {
      if (error instanceof ParlorError) throw error
      const cause = toFailure(error).message
      throw new ParlorError('storage', `“${name}” cannot be read: ${cause}`, { field: 'files' })
    }
  }
}
