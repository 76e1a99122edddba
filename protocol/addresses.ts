/** The part of Node's `os.networkInterfaces()` that matters here. */
export type NetworkInterfaces = Record<
  string,
  { address: string; family: string; internal: boolean }[] | undefined
>

export interface OwnAddress {
  /** As it stands in a URL: IPv6 in brackets. */
  host: string
  /** Who can reach it: the local network, members of a VPN, or the whole internet. */
  scope: 'local' | 'vpn' | 'public'
}

const VIRTUAL = /^(docker|br-|virbr|vmnet|vboxnet|veth|lxc|lxd|cni|podman|bridge)/i
const TUNNEL = /^(tun|tap|utun|wg|zt|tailscale|zerotier)/i
const PRIVATE =
  /^(10\.|192\.168\.|172\.(1[6-9]|2\d|3[01])\.|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7])\.|f[cd])/i
const LINK_LOCAL = /^(169\.254\.|fe80:)/i

/** This computer's addresses, with the one that others most likely reach first. */
export function rankAddresses(interfaces: NetworkInterfaces): OwnAddress[] {
  const ranked = Object.entries(interfaces).flatMap(([name, entries = []]) =>
    entries
      .filter(({ address, internal }) => !internal && !LINK_LOCAL.test(address))
      .map(({ address, family }) => {
        const tunnel = TUNNEL.test(name)
        const six = family === 'IPv6'
        const own: OwnAddress = {
          host: six ? `[${address}]` : address,
          scope: tunnel ? 'vpn' : PRIVATE.test(address) ? 'local' : 'public',
        }
        return { own, rank: (VIRTUAL.test(name) ? 4 : 0) + (tunnel ? 2 : 0) + (six ? 1 : 0) }
      }),
  )
  return ranked.sort((a, b) => a.rank - b.rank).map(({ own }) => own)
}
