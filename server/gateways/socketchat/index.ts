import { LineFramer } from '../framing'
import type { Kit } from '../kit'
import { Relays } from './relay'
import { SocketChatTalk } from './talk'

export async function start(kit: Kit): Promise<void> {
  const relays = new Relays(kit)
  await kit.listenTcp({
    framer: () => new LineFramer(),
    accept: (peer) => new SocketChatTalk(kit, peer, relays),
  })
}
