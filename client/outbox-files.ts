import { ParlorError } from '../protocol/errors'
import type { Request } from './connection'
import type { Encryption } from './encryption/encryption'
import type { SealedFile } from './encryption/envelope'
import type { AccountState } from './state'
import { withPreviews, type Uploads, type Watch } from './uploads'
import type { OutboxEntry, Upload } from './view'

/** Messages wait behind uploads up to this size in their conversation, and overtake larger ones. */
const PATIENT_BYTES = 10_000_000
const PROGRESS_EVERY_MS = 100

export interface OutboxFilesOptions {
  uploads: Uploads
  encryption: Pick<Encryption, 'isEncrypted' | 'sealing'>
  request: Request
  state(): AccountState
  changed(): void
}

/** An entry's files, once they are all on the server. */
interface Uploaded {
  ids: string[]
  /** Their real descriptions and their keys, if they are encrypted. */
  sealed?: SealedFile[]
}

function bytesOf({ uploads }: OutboxEntry): number {
  return withPreviews(uploads).reduce((sum, { size }) => sum + size, 0)
}

export function isLarge(entry: OutboxEntry): boolean {
  return bytesOf(entry) > PATIENT_BYTES
}

export function withFileId(upload: Upload, uploadId: string, file_id: string): Upload {
  if (upload.upload_id === uploadId) return { ...upload, file_id }
  return { ...upload, preview: upload.preview && withFileId(upload.preview, uploadId, file_id) }
}

/** The files of the outbox's entries on their way to the server, one entry at a time. */
export class OutboxFiles {
  /** For the entry whose files are being uploaded: how far, from 0 to 1. */
  progress: Record<string, number> = {}

  private readonly uploaded = new Map<string, Uploaded>()
  private current: { entry: OutboxEntry; abort: AbortController } | null = null
  private shownAt = 0

  constructor(private readonly options: OutboxFilesOptions) {}

  get busyWithLarge(): boolean {
    return this.current !== null && isLarge(this.current.entry)
  }

  /** What was uploaded plain ceases to count when its conversation is encrypted. */
  of({ client_id, channel_id }: OutboxEntry): Uploaded | undefined {
    const uploaded = this.uploaded.get(client_id)
    return uploaded?.sealed || !this.options.encryption.isEncrypted(channel_id)
      ? uploaded
      : undefined
  }

  awaited(entry: OutboxEntry): boolean {
    return Boolean(entry.uploads?.length) && !this.of(entry)
  }

  /** Stops its upload too. The next one begins by asking what the server has. */
  forget(clientId: string): void {
    this.uploaded.delete(clientId)
    if (this.current?.entry.client_id === clientId) this.stop()
  }

  stop(): void {
    this.current?.abort.abort()
  }

  async upload(entry: OutboxEntry, reserved: Watch['reserved']): Promise<void> {
    const abort = new AbortController()
    this.current = { entry, abort }
    try {
      this.show({ [entry.client_id]: 0 })
      const uploaded = await this.transfer(entry, abort.signal, reserved)
      if (!abort.signal.aborted) this.uploaded.set(entry.client_id, uploaded)
    } finally {
      this.current = null
      this.show({})
    }
  }

  private async transfer(
    entry: OutboxEntry,
    signal: AbortSignal,
    reserved: Watch['reserved'],
  ): Promise<Uploaded> {
    const { uploads, encryption } = this.options
    const { client_id, channel_id, uploads: files = [] } = entry
    await this.requireKnown(channel_id)
    const encrypted = encryption.isEncrypted(channel_id)
    let done = 0
    const watch: Watch = {
      signal,
      reserved,
      proceed: () => {
        if (!signal.aborted && encrypted === encryption.isEncrypted(channel_id)) return
        throw new ParlorError('offline', 'The upload was interrupted.')
      },
      advanced: (part) => {
        done += part
        if (Date.now() - this.shownAt < PROGRESS_EVERY_MS) return
        this.show({ [client_id]: done / (bytesOf(entry) || 1) })
      },
    }

    if (encrypted) {
      const sealed = await uploads.sendSealed(files, watch)
      return { ids: sealed.map(({ id }) => id), sealed }
    }
    const ids: string[] = []
    for (const upload of files) ids.push(await uploads.send(upload, watch))
    return { ids }
  }

  /** A channel that this device has not heard of yet may be an encrypted one. */
  private async requireKnown(channelId: string): Promise<void> {
    const { options } = this
    const known = (): boolean =>
      channelId in options.state().channels || options.encryption.isEncrypted(channelId)
    // Its reply comes after every event that is on its way.
    if (!known()) await options.request('channel.list', {})
    if (known()) return
    throw new ParlorError('not_found', 'That channel does not exist, or you are not in it.')
  }

  private show(progress: OutboxFiles['progress']): void {
    this.shownAt = Date.now()
    this.progress = progress
    this.options.changed()
  }
}
