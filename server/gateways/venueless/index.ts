import type { Kit } from '../kit'
import { VenuelessTalk } from './talk'
import { serveUpload } from './uploads'
import { errorOf } from './wire'

export async function start(kit: Kit): Promise<void> {
  await kit.listenWeb({
    socket({ path: [ws, world, id, more] }) {
      // There is one world, and it answers to whatever id a client was built with.
      const known = ws === 'ws' && world === 'world' && more === undefined
      return (peer) => new VenuelessTalk(kit, peer, (known && id) || null)
    },
    http: (request) => serveUpload(kit, request),
    failure: (failure) => {
      const { code, message } = errorOf(failure)
      return { error: failure.limit?.endsWith('_bytes') ? 'file.size' : code, message }
    },
  })
}
