import type { Kit } from '../kit'
import { SnekTalk } from './talk'
import type { Board } from './visit'
import { refusalOf } from './wire'

export async function start(kit: Kit): Promise<void> {
  const board: Board = { drafts: new Map(), colors: new Map() }
  await kit.listenWeb({
    socket: ({ path }) =>
      path.join('/') === 'rpc.ws' ? (peer) => new SnekTalk(kit, peer, board) : null,
    failure: (failure) => refusalOf(null, failure),
  })
}
