import { vi } from 'vitest'
import { TcpPeer, type ConnectPeer } from '../gateways'

/** The payloads that have arrived. JSON holds no line end, so one always follows a head. */
export function payloads(peer: TcpPeer): any[] {
  const [, ...parts] = String(peer.bytes).split(/[A-Z_]+\r\n/)
  return parts.map((part) => JSON.parse(part))
}

export const connect: ConnectPeer = async (server, username) => {
  const tracker = await server.tcp('tracker')
  tracker.send('LIST\r\n')
  await tracker.nextBytes()
  const peer = await TcpPeer.open(payloads(tracker)[0][0].peer_server_port)
  await peer.nextBytes()
  return {
    say: async (message_content) =>
      peer.send(`MESSAGE\r\n${JSON.stringify({ username, message_content })}`),
    heard: (text) =>
      vi.waitFor(
        () => {
          if (!payloads(peer).some(({ message_content }) => message_content?.includes(text)))
            throw new Error(`Not among:\n${String(peer.bytes)}`)
        },
        { timeout: 5000, interval: 2 },
      ),
  }
}
