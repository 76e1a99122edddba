import { once } from 'node:events'
import { request as httpRequest, type IncomingMessage } from 'node:http'
import type { Socket } from 'node:net'
import { pipeline } from 'node:stream/promises'
import type { HttpAnswer, HttpRequest, Transfer } from '../client/transfer'
import { ParlorError } from '../protocol/errors'
import type { ServerAddress } from '../protocol/links'
import { explain, openStream } from './stream'

/** A transfer in which no byte moves for this long is dead. A paused player simply asks again. */
const STALL_MS = 60_000

function broken(error: unknown, host: string): Error {
  const explained = explain(error as Error, host)
  if (explained instanceof ParlorError) return explained
  return new ParlorError('offline', `The connection to ${host} was lost.`)
}

function connect(address: ServerAddress, signal?: AbortSignal): Promise<Socket> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const stream = openStream(address, () => resolve(stream))
    const drop = (): void => void stream.destroy(new Error('Dropped'))
    signal?.addEventListener('abort', drop)
    stream.on('close', () => signal?.removeEventListener('abort', drop))
    stream.on('error', reject).setTimeout(STALL_MS, drop)
  })
}

async function* bodyOf(response: IncomingMessage, host: string): AsyncIterable<Uint8Array> {
  try {
    yield* response
  } catch (error) {
    throw broken(error, host)
  } finally {
    // A refusal can come while the upload is still going, which then has no point.
    response.socket?.destroy()
  }
}

async function* counted({ body, sent }: HttpRequest): AsyncIterable<Uint8Array> {
  let bytes = 0
  for await (const chunk of body ?? []) {
    yield chunk
    bytes += chunk.length
    sent?.(bytes)
  }
}

export const transfer: Transfer = async (address, given) => {
  const { method, path, headers, signal } = given
  const { host, pathname } = new URL(address.url + path)
  let unreadable: unknown
  try {
    const stream = await connect(address, signal)
    const request = httpRequest({
      method,
      path: pathname,
      headers: { ...headers, host, connection: 'close' },
      createConnection: () => stream,
    })
    const answered = once(request, 'response') as Promise<[IncomingMessage]>
    request.on('error', () => undefined)
    pipeline(counted(given), request).catch((error: unknown) => {
      if (error instanceof ParlorError) unreadable = error
      if (unreadable) stream.destroy()
    })
    const [response] = await answered
    return {
      status: response.statusCode ?? 0,
      headers: response.headers as HttpAnswer['headers'],
      body: bodyOf(response, host),
    }
  } catch (error) {
    throw broken(unreadable ?? error, host)
  }
}
