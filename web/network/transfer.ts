import type { HttpAnswer, HttpRequest, Transfer } from '../../client/transfer'
import { ParlorError } from '../../protocol/errors'
import { fileBegunBy } from '../storage/staging'
import { t } from '../words'

/** A transfer in which no byte moves for this long is dead. */
const STALL_MS = 60_000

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

/**
 * `fetch` streams a body only over HTTP/2, and reports no progress. So the staged file goes as a whole,
 * and `body`, whose reader counts the progress, is drawn on as fast as the bytes leave.
 */
async function upload(
  url: string,
  { method, headers, signal }: HttpRequest,
  body: AsyncIterable<Uint8Array>,
): Promise<Response> {
  const chunks = body[Symbol.asyncIterator]()
  const first = await chunks.next()
  const whole = first.done ? new Blob() : fileBegunBy(first.value)
  if (!whole) throw new Error('Only a staged file can be uploaded.')
  let drawn = first.done ? Infinity : first.value.length
  let drawing = Promise.resolve()

  async function drawUpTo(sent: number): Promise<void> {
    while (drawn <= sent) {
      const next = await chunks.next()
      drawn += next.done ? Infinity : next.value.length
    }
  }

  if (signal?.aborted) throw lost(url)
  const request = new XMLHttpRequest()
  const abort = (): void => request.abort()
  let stall = setTimeout(abort, STALL_MS)
  signal?.addEventListener('abort', abort)
  request.upload.onprogress = ({ loaded }) => {
    clearTimeout(stall)
    stall = setTimeout(abort, STALL_MS)
    drawing = drawing.then(() => drawUpTo(loaded)).catch(() => undefined)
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
  await drawing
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
