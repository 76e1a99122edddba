import type { Kit } from '../kit'
import { OriginTalk } from './talk'

export async function start(kit: Kit): Promise<void> {
  await kit.listenWeb({ socket: () => (peer) => new OriginTalk(peer, kit) })
}
