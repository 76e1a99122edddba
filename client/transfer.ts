import { decodeServerFrame, FILES_PATH } from '../protocol/envelope'
import { failure, ParlorError } from '../protocol/errors'
import type { ServerAddress } from '../protocol/links'

/** What is read of an answer that is no file. */
export const ENVELOPE_BYTES = 16_384

/** All that the server is told of an encrypted file's type. */
export const NEUTRAL_TYPE = 'application/octet-stream'

export interface HttpRequest {
  method: 'GET' | 'PUT'
  /** Follows the server's URL. */
  path: string
  headers: Record<string, string>
  body?: AsyncIterable<Uint8Array>
  /** How many bytes of the body have left so far. What it throws ends the exchange. */
  sent?: (bytes: number) => void
  signal?: AbortSignal
}

export interface HttpAnswer {
  status: number
  /** By lower-case name. */
  headers: Record<string, string | undefined>
  body: AsyncIterable<Uint8Array>
}

/** One streamed HTTP exchange, under the same pin as a socket. A broken line is `offline`. */
export type Transfer = (address: ServerAddress, request: HttpRequest) => Promise<HttpAnswer>

/** A transfer to an account's own server, with its token. */
export type Exchange = (request: HttpRequest) => Promise<HttpAnswer>

export function filePath(fileId: string): string {
  return `${FILES_PATH}/${encodeURIComponent(fileId)}`
}

/** Null if there is more than `most`, and then the rest is not fetched. */
export async function gather(
  body: AsyncIterable<Uint8Array>,
  most: number,
): Promise<Uint8Array | null> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of body) {
    size += chunk.length
    if (size > most) return null
    chunks.push(chunk)
  }
  const whole = new Uint8Array(size)
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0)
  return whole
}

export async function unlessRefused(answer: HttpAnswer): Promise<HttpAnswer> {
  const { status, body } = answer
  if (status >= 200 && status < 300) return answer
  const text = new TextDecoder().decode((await gather(body, ENVELOPE_BYTES)) ?? undefined)
  let refusal
  try {
    refusal = failure.parse(decodeServerFrame(text)[0]?.payload)
  } catch {
    // A proxy answered in the server's place.
    if (status === 413) {
      throw new ParlorError(
        'limit_exceeded',
        'The proxy in front of the server refuses a file this large.',
      )
    }
    throw new ParlorError('unavailable', `The server answered with HTTP ${status}.`)
  }
  throw ParlorError.received(refusal)
}
