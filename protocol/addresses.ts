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
const PRIVATE = /^(10\.|192\.168\.|172\.(1[6-9]|2\d|3[01])\.|f[cd])/i
/** 100.64/10, and the 192.0.0/24 of DS-Lite and 464XLAT. */
const CARRIER = /^(100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7])\.|192\.0\.0\.)/
const NO_HOST = /^(0|127|169\.254|22[4-9]|2[3-5]\d)\./
const LINK_LOCAL = /^(169\.254\.|fe80:)/i

/** Who hands out an IPv4 address: the internet, a provider's shared NAT, or someone's own router. */
export function kindOfAddress(address: string): 'public' | 'carrier' | 'private' | 'unusable' {
  if (NO_HOST.test(address)) return 'unusable'
  if (CARRIER.test(address)) return 'carrier'
  return PRIVATE.test(address) ? 'private' : 'public'
}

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
          scope: tunnel
            ? 'vpn'
            : PRIVATE.test(address) || CARRIER.test(address)
              ? 'local'
              : 'public',
        }
        return { own, rank: (VIRTUAL.test(name) ? 4 : 0) + (tunnel ? 2 : 0) + (six ? 1 : 0) }
      }),
  )
  return ranked.sort((a, b) => a.rank - b.rank).map(({ own }) => own)
}
