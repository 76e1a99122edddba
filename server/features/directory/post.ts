import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { request, type IncomingMessage } from 'node:http'
import { connect as connectPlain, isIP, type Socket } from 'node:net'
import { connect as connectTls, TLSSocket } from 'node:tls'
import type { Params } from '../../../protocol/contract'
import { decodeServerFrame, MESSAGES_PATH } from '../../../protocol/envelope'
import { failure, ParlorError } from '../../../protocol/errors'
import type { ServerAddress } from '../../../protocol/links'
import { describeFault, faultCode } from '../../faults'

const ANSWER_MS = 10_000
const ANSWER_BYTES = 16_384
const REFUSAL_CHARACTERS = 300

function trouble(message: string, field = 'listing.address'): ParlorError {
  return new ParlorError('invalid_request', message, { field })
}

function open(target: URL): Socket {
  const secure = target.protocol === 'https:'
  const host = target.hostname.replace(/^\[|\]$/g, '')
  const options = { host, port: Number(target.port) || (secure ? 443 : 80), autoSelectFamily: true }
  if (!secure) return connectPlain(options)
  // Node's own verdict is read in checkCertificate, which lets a pin stand in for an authority.
  const servername = isIP(host) ? undefined : host
  return connectTls({ ...options, servername, rejectUnauthorized: false })
}

function checkCertificate(socket: TLSSocket, host: string, pin: string | null): void {
  if (pin === null) {
    if (socket.authorized) return
    throw trouble(
      `The certificate of ${host} is not trusted. If the directory made its own, use its whole address, which carries the fingerprint.`,
    )
  }
  const { raw } = socket.getPeerCertificate()
  if (raw && createHash('sha256').update(raw).digest('base64url') === pin) return
  throw trouble(`The certificate of ${host} is not the one in its address, so it was sent nothing.`)
}

async function readAnswer(response: IncomingMessage, host: string): Promise<void> {
  const stranger = trouble(`${host} answered with HTTP ${response.statusCode}, not as a directory.`)
  const chunks: Buffer[] = []
  let bytes = 0
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) > ANSWER_BYTES) throw stranger
    chunks.push(chunk)
  }
  let refusal
  try {
    const [answer] = decodeServerFrame(Buffer.concat(chunks).toString())
    if (answer?.type === 'ok' && response.statusCode === 200) return
    refusal = failure.parse(answer?.payload)
  } catch {
    throw stranger
  }
  if (refusal.code === 'unknown_method') throw trouble(`${host} needs an update to be a directory.`)
  const words = refusal.message.slice(0, REFUSAL_CHARACTERS).replace(/\p{C}/gu, ' ')
  throw trouble(`${host} says: ${words}`, refusal.field === 'key' ? 'listing.key' : undefined)
}

/** Sends nothing until the directory has proved who it is, and follows no redirect. */
export async function post<Name extends 'directory.report' | 'directory.withdraw'>(
  { url, pin }: ServerAddress,
  type: Name,
  payload: Params<Name>,
  signal: AbortSignal,
): Promise<void> {
  signal.throwIfAborted()
  const target = new URL(url + MESSAGES_PATH)
  const { host, pathname: path } = target
  const socket = open(target).on('error', () => undefined)
  const giveUp = (): void => void socket.destroy(trouble(`${host} does not answer.`))
  const deadline = setTimeout(giveUp, ANSWER_MS)
  signal.addEventListener('abort', giveUp)
  try {
    await once(socket, socket instanceof TLSSocket ? 'secureConnect' : 'connect')
    if (socket instanceof TLSSocket) checkCertificate(socket, host, pin)
    const headers = { host, connection: 'close', 'content-type': 'application/json' }
    const sent = request({ method: 'POST', path, headers, createConnection: () => socket })
    sent.on('error', () => undefined).end(JSON.stringify({ type, payload }))
    const [response] = (await once(sent, 'response')) as [IncomingMessage]
    await readAnswer(response, host)
  } catch (error) {
    if (error instanceof ParlorError) throw error
    if (faultCode(error) === 'ECONNREFUSED') throw trouble(`No server is running at ${host}.`)
    throw trouble(`${host} cannot be reached: ${describeFault(error)}.`)
  } finally {
    clearTimeout(deadline)
    signal.removeEventListener('abort', giveUp)
    socket.destroy()
  }
}
