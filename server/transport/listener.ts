import { once } from 'node:events'
import { createServer as createHttpServer, type Server } from 'node:http'
import { createServer as createHttpsServer, type Server as HttpsServer } from 'node:https'
import type { AddressInfo, Socket } from 'node:net'
import { ParlorError } from '../../protocol/errors'
import { describeFault, faultCode } from '../faults'
import { Groups } from '../groups'
import { addressKey } from './admission'
import type { Certificate } from './certificate'
import { pointToHttps } from './plain-http'
import { detachProtocol, sortConnection, type Accept } from './sorting'

const HEAD_MS = 15_000

export class PortTaken extends ParlorError {}

export interface ListenOptions {
  /** Undefined for every address, of both IP versions where the system has both. */
  host: string | undefined
  port: number
  certificate: Certificate | null
  connectionsPerAddress: number
  /** All connections then come from one address, and are not capped. */
  behindProxy: boolean
}

export interface Listening {
  server: Server
  bound: AddressInfo
  /** For new connections to a listener that has TLS. Open ones go on. */
  present(certificate: Certificate): void
  /** From now on, connections that start like STUN go there instead of being closed. */
  divertStun(accept: Accept): void
  /** Puts another listener's connections under this one's cap, and cuts them with its own. */
  counted(accept: Accept): Accept
  /** Frees the port, and cuts every connection that is still open. */
  close(): Promise<void>
}

export async function listen(options: ListenOptions): Promise<Listening> {
  const { host, port, certificate, connectionsPerAddress } = options
  // One time for every body would cut off large uploads, so `httpListener` sets its own.
  const timeouts = { headersTimeout: HEAD_MS, requestTimeout: 0 }
  const server = certificate
    ? createHttpsServer({
        ...timeouts,
        cert: certificate.chain,
        key: certificate.key,
        handshakeTimeout: HEAD_MS,
      })
    : createHttpServer(timeouts)

  const open = new Groups<Socket>()
  const counted =
    (accept: Accept, most: number): Accept =>
    (tcp) => {
      const address = addressKey(tcp.remoteAddress)
      if (open.of(address).size >= most) return void tcp.destroy()
      open.add(address, tcp)
      tcp.on('close', () => open.remove(address, tcp))
      accept(tcp)
    }
  const web = detachProtocol(server)
  const to = {
    tls: web,
    http: certificate ? pointToHttps : web,
    stun: (tcp: Socket): void => void tcp.destroy(),
  }
  const sort: Accept = (tcp) => sortConnection(tcp, HEAD_MS, to)
  server.on('connection', counted(sort, options.behindProxy ? Infinity : connectionsPerAddress))

  try {
    await once(server.listen({ host, port, backlog: 4096 }), 'listening')
  } catch (error) {
    const Refusal = faultCode(error) === 'EADDRINUSE' ? PortTaken : ParlorError
    throw new Refusal(
      'unavailable',
      `Cannot listen on port ${port} of ${host ?? 'this computer'}: ${describeFault(error)}.`,
    )
  }
  return {
    server,
    bound: server.address() as AddressInfo,
    present: ({ chain, key }) => (server as HttpsServer).setSecureContext({ cert: chain, key }),
    divertStun: (accept) => (to.stun = accept),
    counted: (accept) => counted(accept, connectionsPerAddress),
    async close() {
      const closed = once(server, 'close')
      // On Node 18 this returns nothing.
      server.close()
      for (const address of open.keys()) for (const tcp of open.of(address)) tcp.destroy()
      await closed
    },
  }
}
