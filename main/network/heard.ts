import { BlockList, isIPv4 } from 'node:net'
import type { Found } from '../../client/bridge-finding'
import { toFound } from '../../client/finding'

export interface Announcement {
  port: number
  txt?: unknown
  /** Who sent the packet. */
  referer?: { address: string }
}

/** A packet can be sent straight to the port from afar. `subnets` are as in `10.0.0.2/24`. */
function isOnLink(address: string, subnets: string[]): boolean {
  const own = new BlockList()
  for (const [network = '', bits] of subnets.map((cidr) => cidr.split('/'))) {
    if (isIPv4(network)) own.addSubnet(network, Number(bits))
  }
  return isIPv4(address) && own.check(address)
}

/** Anyone on the network can say anything. Null for what is unfit to show. */
export function readAnnouncement(heard: Announcement, subnets: string[]): Found | null {
  const sender = heard.referer?.address ?? ''
  if (!isOnLink(sender, subnets)) return null
  const { name, pin = null, url } = Object(heard.txt) as Record<string, unknown>
  if (url !== undefined) return toFound({ name, pin, url }, false)
  if (pin === null) return null
  const port = heard.port === 443 ? '' : `:${heard.port}`
  return toFound({ name, pin, url: `https://${sender}${port}` }, false)
}
