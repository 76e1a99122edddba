import type { HttpAnswer, HttpRequest, Transfer } from '../../client/transfer'
import { ParlorError } from '../../protocol/errors'
import { t } from '../words'

/** A transfer in which no byte moves for this long is dead. */
const STALL_MS = 60_000
const BATCH_CHUNKS = 64

function lost(url: string): ParlorError {
  return new ParlorError('offline', t('connection_lost', { host: new URL(url).host }))
}

async function* chunksOf(response: Response, url: string): AsyncIterable<Uint8Array> {
  const reader = response.body?.getReader()
  if (!reader) return
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value
  } catch {
    throw lost(url)
  } finally {
    reader.cancel().catch(() => undefined)
  }
}

function toAnswer(response: Response, url: string): HttpAnswer {
  const { status, headers } = response
  return { status, headers: Object.fromEntries(headers), body: chunksOf(response, url) }
}

/** A batch at a time, since the browser moves a large `Blob` out of memory. */
async function assemble(body: AsyncIterable<Uint8Array>, signal?: AbortSignal): Promise<Blob> {
  let whole = new Blob()
  const batch: BlobPart[] = []
  for await (const chunk of body) {
    if (signal?.aborted) break
    batch.push(chunk as Uint8Array<ArrayBuffer>)
    if (batch.length === BATCH_CHUNKS) whole = new Blob([whole, ...batch.splice(0)])
  }
  return new Blob([whole, ...batch])
}

/** `fetch` streams a body only over HTTP/2, and reports no progress. So the file goes as a whole. */
async function upload(
  url: string,
  { method, headers, sent, signal }: HttpRequest,
  body: AsyncIterable<Uint8Array>,
): Promise<Response> {
  const whole = await assemble(body, signal)
  sent?.(0)
  if (signal?.aborted) throw lost(url)
  const request = new XMLHttpRequest()
  const abort = (): void => request.abort()
  let stall = setTimeout(abort, STALL_MS)
  signal?.addEventListener('abort', abort)
  request.upload.onprogress = ({ loaded }) => {
    clearTimeout(stall)
    stall = setTimeout(abort, STALL_MS)
    try {
      sent?.(loaded)
    } catch {
      abort()
    }
  }
  request.open(method, url)
  for (const [name, value] of Object.entries(headers)) {
    if (name !== 'content-length') request.setRequestHeader(name, value)
  }
  await new Promise((resolve) => {
    request.onloadend = resolve
    request.send(whole)
  })
  clearTimeout(stall)
  signal?.removeEventListener('abort', abort)
  if (request.status === 0) throw lost(url)
  return new Response(request.responseText || null, { status: request.status })
}

export const transfer: Transfer = async (address, request) => {
  const { method, path, headers, body, signal } = request
  const url = address.url + path
  if (body) return toAnswer(await upload(url, request, body), url)
  const response = await fetch(url, { method, headers, signal }).catch(() => null)
  if (!response) throw lost(url)
  return toAnswer(response, url)
}
