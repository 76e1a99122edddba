import { methods, type Params } from '../protocol/contract'
import { hasCode, ParlorError, toFailure, type Failure } from '../protocol/errors'
import type { Message } from '../protocol/messages'
import { validate } from '../protocol/validate'
import { retryWait } from './backoff'
import type { Request } from './connection'
import type { ClientStorage, Write } from './storage'
import { Turns } from './turns'
import { withPreviews, type Uploads } from './uploads'
import type { Draft, OutboxEntry, Upload } from './view'

export const OUTBOX_ENTRIES = 1000
/** Messages wait behind uploads up to this size in their conversation, and overtake larger ones. */
const PATIENT_BYTES = 10_000_000
const PROGRESS_EVERY_MS = 100
const HELD = ['not_approved', 'identity_changed']

export interface OutboxOptions {
  storage: ClientStorage
  uploads: Uploads
  request: Request
  online(): boolean
  changed(): void
  acknowledged(message: Message): void
}

/** A server that is short of disk or asks for patience will take the message later. */
function isPassing({ code }: Failure): boolean {
  return code === 'unavailable' || code === 'rate_limited'
}

function bytesOf({ uploads }: OutboxEntry): number {
  return withPreviews(uploads).reduce((sum, { size }) => sum + size, 0)
}

function toParams(entry: OutboxEntry, file_ids?: string[]): Params<'message.send'> {
  const { channel_id, client_id, text, action, reply_to, in_thread } = entry
  return {
    channel_id,
    client_id,
    text,
    action,
    reply_to: reply_to?.id,
    thread_id: in_thread?.id,
    file_ids,
  }
}

function withFileId(upload: Upload, uploadId: string, file_id: string): Upload {
  if (upload.upload_id === uploadId) return { ...upload, file_id }
  return { ...upload, preview: upload.preview && withFileId(upload.preview, uploadId, file_id) }
}

/** Messages on their way out: on disk first, then sent one by one until each is acknowledged. */
export class Outbox {
  /** For the entry whose files are being uploaded: how far, from 0 to 1. */
  progress: Record<string, number> = {}
  /** The server's ids for an entry's files, once they are all there. */
  private readonly uploaded = new Map<string, string[]>()
  private uploading: { client_id: string; abort: AbortController } | null = null
  private failures = 0
  private adding: Promise<unknown> = Promise.resolve()

  private readonly sends = new Turns(() => {
    const entry = this.nextToSend()
    return entry ? this.attempt(entry, () => this.send(entry)) : null
  })
  private readonly transfers = new Turns(() => {
    const [entry] = this.due()
      .filter((one) => this.awaitsUpload(one))
      .sort((a, b) => +this.isLarge(a) - +this.isLarge(b))
    return entry ? this.attempt(entry, () => this.upload(entry)) : null
  })

  constructor(
    public entries: OutboxEntry[],
    private readonly options: OutboxOptions,
  ) {}

  /** Calls keep their order, although one with files takes longer to store. */
  add(draft: Draft, clientId: string = crypto.randomUUID()): Promise<void> {
    const added = this.adding.then(() => this.append(draft, clientId))
    this.adding = added.catch(() => undefined)
    return added
  }

  async retry(clientId: string): Promise<void> {
    this.uploaded.delete(clientId)
    await this.change(clientId, () => ({ failure: null }))
    this.flush()
  }

  /** Those that waited for this device's approval, or for a new identity to be accepted. */
  async retryHeld(): Promise<void> {
    const held = this.entries.filter(({ failure }) => failure && HELD.includes(failure.code))
    for (const { client_id } of held) await this.retry(client_id).catch(() => undefined)
  }

  /** Any other entry may have reached the server already, and cannot be taken back. */
  async discard(client_id: string): Promise<void> {
    const entry = this.find(client_id)
    if (!entry || !(entry.failure || this.awaitsUpload(entry))) return
    if (this.uploading?.client_id === client_id) this.uploading.abort.abort()
    this.set(this.entries.filter((other) => other !== entry))
    await this.store({ op: 'drop_outbox', client_id })
    await this.options.uploads.abandon(entry.uploads)
    this.flush()
  }

  /** Forgets the entries that became these messages. The caller stores the result with them. */
  settle(own: Message[]): Write[] {
    const sent = new Set(own.map((message) => message.client_id))
    const settled = this.entries.filter((entry) => sent.has(entry.client_id))
    if (settled.length > 0) this.entries = this.entries.filter((one) => !sent.has(one.client_id))
    for (const { client_id, uploads } of settled) {
      this.uploaded.delete(client_id)
      for (const { upload_id } of withPreviews(uploads)) void this.options.uploads.forget(upload_id)
    }
    return settled.map(({ client_id }) => ({ op: 'drop_outbox', client_id }))
  }

  flush(): void {
    if (!this.options.online()) return
    this.transfers.take()
    this.sends.take()
  }

  stop(): void {
    this.sends.stop()
    this.transfers.stop()
    this.uploading?.abort.abort()
  }

  private async append(draft: Draft, clientId: string): Promise<void> {
    const entry = {
      ...draft,
      client_id: clientId,
      created_at: Date.now(),
      failure: null,
    }
    const staged = draft.uploads?.map(({ upload_id }) => upload_id)
    validate(methods['message.send'].params, toParams(entry, staged))
    if (this.entries.length >= OUTBOX_ENTRIES) {
      throw new ParlorError(
        'limit_exceeded',
        `${OUTBOX_ENTRIES} messages are already waiting to be sent, which is the limit.`,
      )
    }
    for (const upload of withPreviews(draft.uploads)) await this.options.uploads.seal(upload)
    await this.store({ op: 'put_outbox', entry })
    this.set([...this.entries, entry])
    this.flush()
  }

  private due(): OutboxEntry[] {
    return this.entries.filter(({ failure }) => !failure || isPassing(failure))
  }

  private awaitsUpload({ uploads, client_id }: OutboxEntry): boolean {
    return Boolean(uploads?.length) && !this.uploaded.has(client_id)
  }

  private isLarge(entry: OutboxEntry): boolean {
    return bytesOf(entry) > PATIENT_BYTES
  }

  private nextToSend(): OutboxEntry | undefined {
    const held = new Set<string>()
    // Uploads go one at a time, so a small one behind a large one is not worth waiting for either.
    const current = this.find(this.uploading?.client_id)
    const slow = current !== undefined && this.isLarge(current)
    return this.due().find((entry) => {
      if (!this.awaitsUpload(entry)) return !held.has(entry.channel_id)
      if (!slow && !this.isLarge(entry)) held.add(entry.channel_id)
      return false
    })
  }

  /** Resolves to the wait before the next try, or to null if that is when the server is back. */
  private async attempt(entry: OutboxEntry, work: () => Promise<void>): Promise<number | null> {
    try {
      await work()
      this.failures = 0
      return 0
    } catch (error) {
      if (!this.find(entry.client_id)) return 0
      // An upload has a connection of its own, which can break while the socket holds.
      if (hasCode(error, 'offline', 'unauthenticated')) {
        return this.options.online() ? retryWait(this.failures++) : null
      }
      const failure = toFailure(error)
      // If the mark is not stored, the entry is merely tried once more after a restart.
      await this.change(entry.client_id, () => ({ failure })).catch(() => undefined)
      if (isPassing(failure)) return retryWait(this.failures++, failure.retry_after_ms)
      this.flush()
      return 0
    }
  }

  private async send(entry: OutboxEntry): Promise<void> {
    const { client_id } = entry
    const params = toParams(entry, this.uploaded.get(client_id))
    await this.options.request('message.send', params, ({ message }) =>
      this.options.acknowledged({ ...message, client_id }),
    )
  }

  private async upload(entry: OutboxEntry): Promise<void> {
    const { client_id, uploads = [] } = entry
    const abort = new AbortController()
    let bytes = 0
    let shownAt = 0
    const show = (progress: Outbox['progress']): void => {
      shownAt = Date.now()
      this.progress = progress
      this.options.changed()
    }
    const watch = {
      signal: abort.signal,
      advanced: (more: number): void => {
        bytes += more
        if (Date.now() - shownAt >= PROGRESS_EVERY_MS)
          show({ [client_id]: bytes / (bytesOf(entry) || 1) })
      },
      reserved: (uploadId: string, fileId: string): Promise<void> =>
        this.change(client_id, (now) => ({
          uploads: now.uploads?.map((upload) => withFileId(upload, uploadId, fileId)),
        })),
    }

    this.uploading = { client_id, abort }
    try {
      show({ [client_id]: 0 })
      const ids: string[] = []
      for (const upload of uploads) ids.push(await this.options.uploads.send(upload, watch))
      if (this.find(client_id)) this.uploaded.set(client_id, ids)
    } finally {
      this.uploading = null
      show({})
    }
    this.sends.take()
  }

  private async change(
    clientId: string,
    fields: (entry: OutboxEntry) => Partial<OutboxEntry>,
  ): Promise<void> {
    const old = this.find(clientId)
    if (!old) return
    const entry = { ...old, ...fields(old) }
    this.set(this.entries.map((other) => (other === old ? entry : other)))
    await this.store({ op: 'put_outbox', entry })
  }

  private find(clientId: string | undefined): OutboxEntry | undefined {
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
