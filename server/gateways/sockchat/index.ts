import type { Kit } from '../kit'
import { Kicks } from './kicks'
import { SockChatTalk } from './talk'

export async function start(kit: Kit): Promise<void> {
  const kicks = new Kicks()
  await kit.listenWeb({ socket: () => (peer) => new SockChatTalk(peer, kit, kicks) })
}
