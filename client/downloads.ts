import { kindOfFile, safeType } from '../protocol/text/file-kinds'
import type { ClientStorage } from './storage'
import { filePath, gather, type Exchange, type HttpAnswer } from './transfer'

/** Previews and avatars are smaller than this. They are kept, so that they show offline too. */
const PICTURE_BYTES = 2_000_000

export interface Download extends HttpAnswer {
  /** Safe to hand to a browser, whatever the server claimed. */
  type: string
}

function whole(type: string, bytes: Uint8Array): Download {
  // eslint-disable-next-line @typescript-eslint/require-await
  const body = (async function* (): AsyncIterable<Uint8Array> {
    yield bytes
  })()
  return { status: 200, type, headers: { 'content-length': String(bytes.length) }, body }
}

export async function download(
  { storage, exchange }: { storage: ClientStorage; exchange: Exchange },
  fileId: string,
  { range, signal }: { range?: string; signal?: AbortSignal } = {},
): Promise<Download> {
  const kept = range ? null : await storage.readPicture(fileId)
  if (kept) return whole(kept.type, kept.bytes)

  const headers: Record<string, string> = range ? { range } : {}
  const answer = await exchange({ method: 'GET', path: filePath(fileId), headers, signal })
  const type = safeType(answer.headers['content-type'] ?? '')
  const small = Number(answer.headers['content-length']) <= PICTURE_BYTES
  if (range || !small || kindOfFile(type) !== 'image') return { ...answer, type }

  const bytes = (await gather(answer.body, Infinity))!
  const put = { op: 'put_picture', file_id: fileId, type, bytes } as const
  await storage.write([put], { durable: false }).catch(() => undefined)
  return whole(type, bytes)
}
