import { networkInterfaces } from 'node:os'
import { powerMonitor } from 'electron'

/** The main process gets no event when the network changes, so it looks. */
const LOOK_EVERY_MS = 2000

/** Calls back when sockets may have died, or may work again: after sleep, or at a new address. */
export function watchNetwork(changed: () => void): void {
  const look = (): string => JSON.stringify(networkInterfaces())
  let seen = look()
  setInterval(() => {
    const before = seen
    seen = look()
    if (seen !== before) changed()
  }, LOOK_EVERY_MS)
  powerMonitor.on('resume', changed)
}
