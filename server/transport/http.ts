import { getRequestListener, type HttpBindings } from '@hono/node-server'
import { Hono } from 'hono'
import type { IncomingMessage, RequestListener } from 'node:http'
import { MESSAGES_PATH, SOCKET_PATH } from '../../protocol/envelope'
import { hasCode, ParlorError } from '../../protocol/errors'
import { decodeText } from '../decode-text'
import type { Identity } from '../dispatch/caller'
import { readFrame, type Answer, type Dispatcher, type Incoming } from '../dispatch/dispatcher'
import { markSeen, requireDevice } from '../features/auth/devices'
import type { Services } from '../services'
import { admit, type Exposure } from './admission'
import { frameLimit, frameTooLarge } from './frames'
import { headFor } from './statuses'

const SEEN_EVERY_MS = 60_000

function respond(answer: Answer): Response {
  const head = headFor(answer.type === 'error' ? answer.payload : null)
  return new Response(JSON.stringify(answer), head)
}

function refuse({ failure }: ParlorError): Response {
  return respond({ type: 'error', payload: failure })
}

/** A dead token makes a stranger, who can still call public methods such as `auth.login`. */
async function identify(services: Services, authorization = ''): Promise<Identity | null> {
  const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1]
  if (!token) return null
  try {
    const device = await services.store.read(({ db }) => requireDevice(db, token))
    if (Date.now() - device.last_seen_at > SEEN_EVERY_MS) markSeen(services, device.id)
    return { userId: device.user_id, deviceId: device.id }
  } catch (error) {
    if (hasCode(error, 'unauthenticated')) return null
    throw error
  }
}

/** Null as soon as the body is known to be larger than `most`. The rest is not kept. */
function readBody(request: IncomingMessage, most: number): Promise<Buffer | null> {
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

async function readRequest(
  request: IncomingMessage,
  { limits }: Services,
  signedIn: boolean,
): Promise<Incoming> {
  const body = await readBody(request, frameLimit(limits, signedIn))
  if (!body) return { content: frameTooLarge(limits, signedIn) }
  const text = decodeText(body)
  if (text !== null) return readFrame(text)
  return { content: new ParlorError('malformed', 'The request is not valid UTF-8.') }
}

export function httpListener(
  services: Services,
  dispatcher: Dispatcher,
  exposure: Exposure,
): RequestListener {
  const app = new Hono<{ Bindings: HttpBindings }>()

  app.post(MESSAGES_PATH, async ({ env: { incoming: request } }) => {
    const address = admit(request, exposure)
    const identity = await identify(services, request.headers.authorization)
    const incoming = await readRequest(request, services, identity !== null)
    return respond(await dispatcher.dispatch({ address, identity, socket: null }, incoming))
  })
  app.notFound(() =>
    refuse(
      new ParlorError(
        'not_found',
        `This is a Parlor server. Paste your invite link into the Parlor app. Programs use the WebSocket at ${SOCKET_PATH}, or POST ${MESSAGES_PATH}.`,
      ),
    ),
  )
  app.onError((error) => {
    if (error instanceof ParlorError) return refuse(error)
    services.log.error({ err: error }, 'An HTTP request failed')
    return refuse(new ParlorError('internal', 'The server ran into a fault.'))
  })

  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false })
  return (request, response) => void listener(request, response)
}
