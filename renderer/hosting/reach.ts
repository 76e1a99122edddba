import type { HostingView } from '../../client/bridge'

export const SCOPES = { local: 'same network', vpn: 'VPN', public: 'public address' }

/** Who can follow an invite, in plain words. */
export function describeReach({ reach, addresses, link_host, port }: HostingView): string {
  if (reach === 'computer') return 'Only this computer can reach the server.'
  const host = link_host ?? addresses[0]?.host
  if (!host) return 'This computer is on no network, so nobody else can reach the server yet.'
  switch (addresses.find((address) => address.host === host)?.scope) {
    case 'local':
      return `People on the same network as this computer can reach it. Anyone else needs a shared VPN, or port ${port} forwarded on your router.`
    case 'vpn':
      return 'People on the same VPN as this computer can reach it.'
    case 'public':
      return `Anyone on the internet can reach it, if your firewall lets port ${port} through.`
    case undefined:
      return `People can reach it if ${host} leads to this computer. Behind a router, that takes forwarding port ${port}.`
  }
}
