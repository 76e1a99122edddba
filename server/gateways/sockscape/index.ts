import type { Kit } from '../kit'
import { ClientTalk } from './client'
import { PacketFramer } from './packets'
import { SlaveTalk } from './slave'

const SLAVE_PORT = 8008
const manner = { framer: () => new PacketFramer(), largestFrame: 16 * 1024 }

export async function start(kit: Kit): Promise<void> {
  await kit.listenWeb({
    ...manner,
    socket: ({ path }) => (path.length === 0 ? (peer) => new ClientTalk(kit, peer) : null),
  })
  await kit.listenTcp(
    { ...manner, accept: (peer, ip) => new SlaveTalk(kit, peer, ip) },
    { label: 'Slave servers', port: SLAVE_PORT },
  )
}
