import { hasCode, ParlorError, toFailure } from '../protocol/errors'
import { fileDescription, type FileDescription, type StoredFile } from '../protocol/files'
import type { Limits } from '../protocol/limits'
import type { Request } from './connection'
import type { SealedFile } from './encryption/envelope'
import { FileCipher, largestWithin, sealedSize } from './encryption/file-cipher'
import { SealedStaging } from './encryption/file-staging'
import { Secrets } from './encryption/secrets'
import type { Staging } from './staging'
import type { ClientStorage } from './storage'
import { ENVELOPE_BYTES, filePath, gather, NEUTRAL_TYPE, type Exchange } from './transfer'
import type { Upload } from './view'

export interface UploadsOptions {
  staging: Staging
  storage: ClientStorage
  request: Request
  exchange: Exchange
  limits(): Limits
}

export interface Watch {
  signal?: AbortSignal
  /** Throws if nothing more may leave. */
  proceed(): void
  /** More bytes are on their way, or were found to be there already. */
  advanced(bytes: number): void
  /** The server has made room. Noting its id lets a later try go on instead of reserving again. */
  reserved(uploadId: string, fileId: string): Promise<void>
}

/** A file as the server gets it. */
interface Parcel {
  description: Omit<StoredFile, 'id'>
  content: AsyncIterable<Uint8Array>
}

const UNWATCHED: Watch = {
  proceed: () => undefined,
  advanced: () => undefined,
  reserved: () => Promise.resolve(),
}
const NEUTRAL = { name: 'encrypted', type: NEUTRAL_TYPE, sealed: true } as const

export function withPreviews(uploads: Upload[] = []): Upload[] {
  return uploads.flatMap((upload) => (upload.preview ? [upload.preview, upload] : [upload]))
}

/** As this version stages it. */
export function asMasked(upload: Upload): Upload {
  return { ...upload, masked: true, ...(upload.preview && { preview: asMasked(upload.preview) }) }
}

/** Takes files from the page in pieces, keeps them on disk, and streams them to the server. */
export class Uploads {
  private readonly staging: SealedStaging

  constructor(private readonly options: UploadsOptions) {
    this.staging = new SealedStaging(options.staging, new Secrets(options.storage))
  }

  async append(id: string, chunk: Uint8Array): Promise<void> {
    const size = await this.onDisk(this.staging.append(id, chunk))
    const most = this.options.limits().upload_bytes
    if (size <= most) return
    await this.forget(id)
    throw new ParlorError('limit_exceeded', `A file can be at most ${most / 1e6} MB.`, {
      limit: 'upload_bytes',
    })
  }

  /** Makes sure that a file is whole and safely on disk, before a message relies on it. */
  async seal({ upload_id, name, size }: Upload): Promise<void> {
    if ((await this.onDisk(this.staging.seal(upload_id))) === size) return
    throw new ParlorError('storage', `“${name}” was not read completely. Attach it again.`)
  }

  /** The server's limit counts a file as it arrives, and encryption adds a little. */
  requireRoomToSeal({ name, size }: Upload): void {
    const most = this.options.limits().upload_bytes
    if (sealedSize(size) <= most) return
    const bytes = largestWithin(most).toLocaleString('en')
    throw new ParlorError(
      'limit_exceeded',
      `Once encrypted, “${name}” would be over the limit of ${most / 1e6} MB. In an encrypted conversation a file can be at most ${bytes} bytes.`,
      { limit: 'upload_bytes' },
    )
  }

  /** Resolves to the file's id on the server. */
  async send(upload: Upload, watch = UNWATCHED): Promise<string> {
    const preview_id = upload.preview && (await this.send(upload.preview, watch))
    const description = { ...fileDescription.parse(upload), size: upload.size, preview_id }
    return this.deliver(upload, { description, content: this.read(upload) }, watch)
  }

  /** Resolves to what their message's envelope must say of them. */
  async sendSealed(uploads: Upload[], watch: Watch): Promise<SealedFile[]> {
    for (const upload of withPreviews(uploads)) await this.withdrawPlain(upload)
    const files: SealedFile[] = []
    for (const upload of uploads) {
      const preview = upload.preview && (await this.deliverSealed(upload.preview, watch))
      const file = await this.deliverSealed(upload, watch, preview?.id)
      files.push({ ...fileDescription.parse(upload), ...file, preview })
    }
    return files
  }

  /** For a profile's or a group's picture, which has no message to wait in the outbox with. */
  async sendNow(upload_id: string, description: FileDescription): Promise<string> {
    try {
      const size = await this.onDisk(this.staging.seal(upload_id))
      return await this.send({ ...description, upload_id, size, masked: true })
    } finally {
      await this.forget(upload_id)
    }
  }

  /** Frees the server's room too, if it can be told. Otherwise that expires by itself. */
  async abandon(uploads: Upload[] | undefined): Promise<void> {
    for (const { upload_id, file_id } of withPreviews(uploads).reverse()) {
      if (file_id) this.options.request('file.delete', { file_id }).catch(() => undefined)
      await this.forget(upload_id)
    }
  }

  /** What cannot be removed now is swept up at the next start. */
  forget(id: string): Promise<void> {
    return this.staging.remove(id).catch(() => undefined)
  }

  async sweep(kept: Upload[]): Promise<void> {
    const ids = new Set(withPreviews(kept).map(({ upload_id }) => upload_id))
    const staged = await this.staging.list().catch(() => [])
    await Promise.all(staged.filter((id) => !ids.has(id)).map((id) => this.forget(id)))
  }

  /** The copy from before its conversation was encrypted. */
  private async withdrawPlain({ file_id }: Upload): Promise<void> {
    const known = await this.find(file_id)
    if (!known || known.sealed) return
    await this.options.request('file.delete', { file_id: known.id }).catch((error: unknown) => {
      // It is gone, or its message was sent in time and only the acknowledgement was lost.
      if (!hasCode(error, 'not_found', 'conflict')) throw error
    })
  }

  private async deliverSealed(
    upload: Upload,
    watch: Watch,
    preview_id?: string,
  ): Promise<NonNullable<SealedFile['preview']>> {
    const { upload_id, size, type } = upload
    this.requireRoomToSeal(upload)
    const key = await this.staging.fileKey(upload_id)
    const content = (await FileCipher.of(key, size)).encrypt(this.read(upload))
    const description = { ...NEUTRAL, size: sealedSize(size), preview_id }
    return { id: await this.deliver(upload, { description, content }, watch), size, type, key }
  }

  private async deliver(upload: Upload, parcel: Parcel, watch: Watch): Promise<string> {
    const { description, content } = parcel
    const known = await this.find(upload.file_id)
    watch.proceed()
    const fits =
      known?.preview_id === description.preview_id && known?.sealed === description.sealed
    let id = fits ? known?.id : undefined
    if (!id) {
      id = (await this.options.request('file.create', description)).file.id
      await watch.reserved(upload.upload_id, id)
      watch.proceed()
    } else if (known?.complete) {
      watch.advanced(upload.size)
      return id
    }

    let counted = 0
    const { body } = await this.options.exchange({
      method: 'PUT',
      path: filePath(id),
      headers: { 'content-length': String(description.size) },
      body: content,
      sent: (bytes) => {
        watch.proceed()
        const now = Math.min(bytes, upload.size)
        watch.advanced(now - counted)
        counted = now
      },
      signal: watch.signal,
    })
    await gather(body, ENVELOPE_BYTES)
    return id
  }

  private async find(
    file_id: string | undefined,
  ): Promise<(StoredFile & { complete: boolean }) | null> {
    if (!file_id) return null
    try {
      const { file, complete } = await this.options.request('file.get', { file_id })
      return { ...file, complete }
    } catch (error) {
      if (hasCode(error, 'not_found')) return null
      throw error
    }
  }

  private async *read({ upload_id, name, masked }: Upload): AsyncIterable<Uint8Array> {
    try {
      yield* this.staging.read(upload_id, masked ?? false)
    } catch {
      throw new ParlorError('storage', `“${name}” is no longer on this computer. Attach it again.`)
    }
  }

  private async onDisk<Value>(work: Promise<Value>): Promise<Value> {
    try {
      return await work
    } catch (error) {
      const cause = toFailure(error).message
      throw new ParlorError('storage', `The file could not be saved on this computer: ${cause}`)
    }
  }
}
