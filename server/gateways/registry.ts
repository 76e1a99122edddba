import type { GatewayName } from '../../protocol/text/gateways'
import type { Kit } from './kit'
import type { Site } from './site'

interface Gateway {
  /** Resolves once it listens. */
  start(kit: Kit): Promise<void>
}

/** Nothing of a gateway, or of what gateways share, is run until one is switched on. */
const LOADERS: Record<GatewayName, () => Promise<Gateway>> = {
  socketchat: () => import('./socketchat/index'),
  sockchat: () => import('./sockchat/index'),
  originchats: () => import('./originchats/index'),
  venueless: () => import('./venueless/index'),
  snek: () => import('./snek/index'),
  room: () => import('./room/index'),
  skynet: () => import('./skynet/index'),
  tracker: () => import('./tracker/index'),
  sockscape: () => import('./sockscape/index'),
  ticktalk: () => import('./ticktalk/index'),
  signalr: () => import('./signalr/index'),
  hub: () => import('./hub/index'),
}

export async function launch(site: Site): Promise<Kit> {
  const [shared, gateway] = await Promise.all([import('./kit'), LOADERS[site.name]()])
  const kit = new shared.Kit(site)
  try {
    await gateway.start(kit)
    return kit
  } catch (error) {
    await kit.close()
    throw error
  }
}
