import type { Port, Route } from '../../protocol/router'
import { askByUdp } from './datagrams'
import { LEASE_SECONDS, type Grant, type Router } from './router'

/* NAT-PMP, as in RFC 6886. */

const PORT = 5351
const OPERATIONS = { address: 0, UDP: 1, TCP: 2 }
const REPLY = 128
const SUCCESS = 0
const NETWORK_FAILURE = 3

function mappingRequest({ protocol, port }: Port, seconds: number): Buffer {
  const request = Buffer.alloc(12)
  request[1] = OPERATIONS[protocol]
  request.writeUInt16BE(port, 4)
  request.writeUInt16BE(seconds ? port : 0, 6)
  request.writeUInt32BE(seconds, 8)
  return request
}

export function isReplyTo(request: Buffer, reply: Buffer): boolean {
  if (reply.length < 8 || reply[0] !== 0 || reply[1] !== REPLY + request[1]!) return false
  if (reply.readUInt16BE(2) !== SUCCESS) return true
  if (request[1] === OPERATIONS.address) return reply.length >= 12
  return reply.length >= 16 && reply.readUInt16BE(8) === request.readUInt16BE(4)
}

export async function findNatPmp({ own, gateway }: Route): Promise<Router> {
  function ask(message: Buffer): Promise<Buffer> {
    const read = (reply: Buffer): Buffer | null => (isReplyTo(message, reply) ? reply : null)
    return askByUdp({ message, from: own, host: gateway, port: PORT, read })
  }

  async function outsideAddress(): Promise<string | null> {
    const reply = await ask(Buffer.from([0, OPERATIONS.address]))
    const result = reply.readUInt16BE(2)
    if (result === NETWORK_FAILURE) return null
    if (result !== SUCCESS) throw new Error('NAT-PMP is turned off')
    return reply.subarray(8, 12).join('.')
  }

  function unmap(port: Port): Promise<Buffer> {
    return ask(mappingRequest(port, 0))
  }

  async function map(port: Port): Promise<Grant> {
    const reply = await ask(mappingRequest(port, LEASE_SECONDS))
    if (reply.readUInt16BE(2) !== SUCCESS) return { outcome: 'refused' }
    if (reply.readUInt16BE(10) === port.port) {
      return { outcome: 'mapped', seconds: reply.readUInt32BE(12) }
    }
    // The router gave another number, which no link or call would use.
    await unmap(port)
    return { outcome: 'taken' }
  }

  await outsideAddress()
  return { method: 'NAT-PMP', outsideAddress, map, unmap }
}
