import { hasCode, ParlorError, toFailure } from '../protocol/errors'
import type { FileDescription } from '../protocol/files'
import type { Limits } from '../protocol/limits'
import type { Request } from './connection'
import type { Staging } from './staging'
import { ENVELOPE_BYTES, filePath, gather, type Exchange } from './transfer'
import type { Upload } from './view'

export interface UploadsOptions {
  staging: Staging
  request: Request
  exchange: Exchange
  limits(): Limits
}

export interface Watch {
  signal?: AbortSignal
  /** More bytes are on their way, or were found to be there already. */
  advanced(bytes: number): void
  /** The server has made room. Noting its id lets a later try go on instead of reserving again. */
  reserved(uploadId: string, fileId: string): Promise<void>
}

const UNWATCHED: Watch = { advanced: () => undefined, reserved: () => Promise.resolve() }

export function withPreviews(uploads: Upload[] = []): Upload[] {
  return uploads.flatMap((upload) => (upload.preview ? [upload.preview, upload] : [upload]))
}

/** Takes files from the page in pieces, keeps them on disk, and streams them to the server. */
export class Uploads {
  constructor(private readonly options: UploadsOptions) {}

  async append(id: string, chunk: Uint8Array): Promise<void> {
    const size = await this.onDisk(this.options.staging.append(id, chunk))
    const most = this.options.limits().upload_bytes
    if (size <= most) return
    await this.forget(id)
    throw new ParlorError('limit_exceeded', `A file can be at most ${most / 1e6} MB.`, {
      limit: 'upload_bytes',
    })
  }

  /** Makes sure that a file is whole and safely on disk, before a message relies on it. */
  async seal({ upload_id, name, size }: Upload): Promise<void> {
    if ((await this.onDisk(this.options.staging.seal(upload_id))) === size) return
    throw new ParlorError('storage', `“${name}” was not read completely. Attach it again.`)
  }

  /** Resolves to the file's id on the server. */
  async send(upload: Upload, watch = UNWATCHED): Promise<string> {
    const { upload_id, file_id, preview, ...description } = upload
    const preview_id = preview && (await this.send(preview, watch))
    const { request } = this.options

    const known = file_id ? await this.find(file_id) : null
    let id = known?.id
    if (!id || known?.preview_id !== preview_id) {
      id = (await request('file.create', { ...description, preview_id })).file.id
      await watch.reserved(upload_id, id)
    } else if (known?.complete) {
      watch.advanced(upload.size)
      return id
    }

    const { body } = await this.options.exchange({
      method: 'PUT',
      path: filePath(id),
      headers: { 'content-length': String(upload.size) },
      body: this.counted(upload, watch),
      signal: watch.signal,
    })
    await gather(body, ENVELOPE_BYTES)
    return id
  }

  /** For a profile's or a group's picture, which has no message to wait in the outbox with. */
  async sendNow(upload_id: string, description: FileDescription): Promise<string> {
    try {
      const size = await this.onDisk(this.options.staging.seal(upload_id))
      return await this.send({ ...description, upload_id, size })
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
    return this.options.staging.remove(id).catch(() => undefined)
  }

  async sweep(kept: Upload[]): Promise<void> {
    const ids = new Set(withPreviews(kept).map(({ upload_id }) => upload_id))
    const staged = await this.options.staging.list().catch(() => [])
    await Promise.all(staged.filter((id) => !ids.has(id)).map((id) => this.forget(id)))
  }

  private async find(
    file_id: string,
  ): Promise<{ id: string; preview_id?: string; complete: boolean } | null> {
    try {
      const { file, complete } = await this.options.request('file.get', { file_id })
      return { ...file, complete }
    } catch (error) {
      if (hasCode(error, 'not_found')) return null
      throw error
    }
  }

  private async *counted({ upload_id, name }: Upload, watch: Watch): AsyncIterable<Uint8Array> {
    try {
      for await (const chunk of this.options.staging.read(upload_id)) {
        yield chunk
        watch.advanced(chunk.length)
      }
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
