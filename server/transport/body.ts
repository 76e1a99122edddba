import type { IncomingMessage } from 'node:http'
import { ParlorError } from '../../protocol/errors'

/** Null as soon as the body is known to be larger than `most`. The rest is not kept. */
export function readBody(request: IncomingMessage, most: number): Promise<Buffer | null> {
  return new Promise((resolve, reject) => {
    const cutOff = (): void => reject(new ParlorError('malformed', 'The request was cut off.'))
    if (request.destroyed) return cutOff()
    if (Number(request.headers['content-length']) > most) return resolve(null)
    const chunks: Buffer[] = []
    let bytes = 0
    request.on('data', (chunk: Buffer) => {
      bytes += chunk.length
      if (bytes > most) resolve(null)
      else chunks.push(chunk)
    })
    request.on('end', () => resolve(Buffer.concat(chunks)))
    request.on('error', cutOff)
  })
}
