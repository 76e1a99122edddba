import type { Server, Socket } from 'node:net'

export type Accept = (tcp: Socket) => void

/** STUN starts with a byte below this. TLS starts with 22, and HTTP with a letter. */
const STUN_BELOW = 4
const LETTERS_FROM = 65

/** Takes a server's own handling of new connections away from it, to be called when it is due. */
export function detachProtocol(server: Server): Accept {
  const listeners = server.listeners('connection') as Accept[]
  server.removeAllListeners('connection')
  return (tcp) => {
    for (const listener of listeners) listener.call(server, tcp)
  }
}

/** Hands a connection on by its first byte, with that byte still unread. */
export function sortConnection(
  tcp: Socket,
  patienceMs: number,
  to: { stun: Accept; tls: Accept; http: Accept },
): void {
  const drop = (): void => void tcp.destroy()
  const patience = setTimeout(drop, patienceMs)
  tcp.on('error', drop).once('close', () => clearTimeout(patience))
  tcp.once('readable', () => {
    clearTimeout(patience)
    const first = tcp.read() as Buffer | null
    if (!first) return drop()
    tcp.unshift(first)
    if (first[0]! < STUN_BELOW) to.stun(tcp)
    else if (first[0]! < LETTERS_FROM) to.tls(tcp)
    else to.http(tcp)
  })
}
