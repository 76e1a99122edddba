import { ParlorError } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import type { Kit } from '../kit'
import { SkynetTalk, type Net } from './talk'

/** Room for the keys around the largest data that a topic takes. */
const WRAPPING_BYTES = 2048

export async function start(kit: Kit): Promise<void> {
  const net: Net = { talks: new Set(), since: Date.now(), limits: kit.limits }
  await kit.watchOpenChannels(() => net.talks.forEach((talk) => talk.reseat()))
  await kit.listenWeb({
    largestFrame: kit.limits.routed_bytes + WRAPPING_BYTES,
    socket({ path, query, address }) {
      if (path.join('/') !== 'connect') return null
      const name = query.get('name') ?? undefined
      const key = name === undefined ? address : `name ${fold(name)}`
      return (peer) => new SkynetTalk(peer, net, { key, name })
    },
    http({ path }) {
      if (path.join('/') !== 'connect') return null
      throw new ParlorError('socket_required', 'Connect to this address with a WebSocket.')
    },
    failure: ({ message }) => ({ type: 'error', error: message }),
  })
}
