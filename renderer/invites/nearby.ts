import type { HostingView } from '../../client/bridge-hosting'
import { formatLink, parseLink } from '../../protocol/links'

/** The same invite by this computer's local address. Null if it already leads straight here. */
export function nearbyLink(link: string, { reach, router, addresses }: HostingView): string | null {
  const parsed = parseLink(link)
  const url = new URL(parsed.url)
  const local =
    'own' in router ? router.own : addresses.find(({ scope }) => scope === 'local')?.host
  if (reach === 'computer' || !local) return null
  if (addresses.some(({ host }) => host === url.hostname)) return null
  url.hostname = local
  return formatLink({ ...parsed, url: url.href })
}
