import type { HostingView } from '../../client/bridge-hosting'
import { t } from './words'

/** Who can follow an invite, in plain words. */
export function describeReach(hosting: HostingView): string {
  const { reach, addresses, link_host, outside_host } = hosting
  // As a number it would get a thousands separator.
  const port = String(hosting.port)
  if (reach === 'computer') return t('reach_computer')
  if (outside_host && !link_host) return t('reach_mapped', { host: outside_host })
  const host = link_host ?? addresses[0]?.host
  if (!host) return t('reach_none')
  switch (addresses.find((address) => address.host === host)?.scope) {
    case 'local':
      return t('reach_local', { port })
    case 'vpn':
      return t('reach_vpn')
    case 'public':
      return t('reach_public', { port })
    case undefined:
      return t('reach_named', { host, port })
  }
}
