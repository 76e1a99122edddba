import { LineFramer } from '../framing'
import type { Kit } from '../kit'
import { Broker } from './broker'
import { serveHttp } from './http'
import { RoomTalk } from './talk'
import { errorOf } from './wire'

const LARGEST_ITEM = 64 * 1024

export async function start(kit: Kit): Promise<void> {
  const broker = new Broker(kit)
  await kit.listenWeb({
    largestFrame: LARGEST_ITEM,
    async socket({ path: [ws, room, more] }) {
      if (ws !== 'ws' || room === undefined || more !== undefined) return null
      await broker.requireOpen(room)
      return (peer) => new RoomTalk(peer, broker, '', room)
    },
    http: (request) => serveHttp(broker, request),
    failure: errorOf,
  })
  await kit.listenLocal({
    largestFrame: LARGEST_ITEM,
    framer: () => new LineFramer(),
    accept: (peer) => new RoomTalk(peer, broker, '\n'),
  })
}
