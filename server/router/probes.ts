import { createHash, randomBytes } from 'node:crypto'
import { createSocket } from 'node:dgram'
import { connect } from 'node:tls'
import type { Answer } from '../../protocol/router'
import { askByUdp } from './datagrams'
import { PATIENCE_MS } from './router'

const STUN_BINDING_REQUEST = Buffer.from('000100002112a442', 'hex')
const STUN_BINDING_SUCCESS = 0x0101
/** Over loopback, a closed port's refusal comes at once. */
const REFUSAL_MS = 200

/** Shakes hands to see the certificate, and sends nothing more. */
export function whoAnswers(host: string, port: number, pin: string | null): Promise<Answer> {
  const socket = connect({ host: host.replace(/^\[|\]$/g, ''), port, rejectUnauthorized: false })
  const deadline = setTimeout(() => socket.destroy(), PATIENCE_MS)
  return new Promise<Answer>((resolve) => {
    socket.on('error', () => resolve('none')).on('close', () => resolve('none'))
    socket.on('secureConnect', () => {
      const raw = socket.getPeerX509Certificate()?.raw ?? ''
      resolve(createHash('sha256').update(raw).digest('base64url') === pin ? 'own' : 'other')
    })
  }).finally(() => {
    clearTimeout(deadline)
    socket.destroy()
  })
}

export function answersStun(host: string, port: number): Promise<boolean> {
  const id = randomBytes(12)
  return askByUdp({
    message: Buffer.concat([STUN_BINDING_REQUEST, id]),
    from: '0.0.0.0',
    host,
    port,
    read: (reply) =>
      id.equals(reply.subarray(8, 20)) ? reply.readUInt16BE(0) === STUN_BINDING_SUCCESS : null,
  }).catch(() => false)
}

/** The voice port answers only those with a seat, so all that shows is whether it is closed. */
export function isUdpPortHeld(port: number): Promise<boolean> {
  const socket = createSocket('udp4')
  return new Promise<boolean>((resolve) => {
    socket.on('error', () => resolve(false))
    socket.on('connect', () => {
      socket.send('?')
      setTimeout(() => setImmediate(resolve, true), REFUSAL_MS)
    })
    if (port > 0) socket.connect(port, '127.0.0.1')
    else resolve(false)
  }).finally(() => socket.close())
}
