import { once } from 'node:events'
import { createServer, isIPv6, type Socket } from 'node:net'
import { networkInterfaces } from 'node:os'
import { rankAddresses } from '../../../protocol/addresses'
import { describeFault } from '../../faults'
import { isWildcard } from '../../links'
import type { Log } from '../../log'
import type { Address } from './session'

/**
 * Takes TURN over TCP where HTTP does not listen, as behind a proxy. A wildcard would collide with
 * the address that HTTP has `taken`, so each of the others gets a listener. Returns how to stop.
 */
export async function listenBeside(
  { ip, port }: Address,
  taken: string,
  accept: (tcp: Socket) => void,
  log: Log,
): Promise<() => void> {
  const own = rankAddresses(networkInterfaces()).map(({ host }) => host.replace(/[[\]]/g, ''))
  const hosts = isWildcard(ip) ? own.filter((host) => isIPv6(ip) || !isIPv6(host)) : [ip]
  const servers = await Promise.all(
    hosts
      .filter((host) => host !== taken)
      .map(async (host) => {
        const server = createServer(accept).on('error', (error) =>
          log.warn(`The relay cannot use TCP port ${port} of ${host}: ${describeFault(error)}.`),
        )
        await once(server.listen({ host, port }), 'listening').catch(() => undefined)
        return server
      }),
  )
  return () => {
    for (const server of servers) server.close()
  }
}
