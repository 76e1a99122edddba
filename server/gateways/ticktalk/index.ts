import type { Kit } from '../kit'
import { TickTalk } from './talk'

export async function start(kit: Kit): Promise<void> {
  await kit.listenWeb({ socket: () => (peer) => new TickTalk(peer, kit) })
}
