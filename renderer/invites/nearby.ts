import type { HostingView } from '../../client/bridge-hosting'

/** The same invite by this computer's local address. Null if it already leads straight here. */
export function nearbyLink(link: string, { reach, router, addresses }: HostingView): string | null {
  const local =
    'own' in router ? router.own : addresses.find(({ scope }) => scope === 'local')?.host
  if (reach === 'computer' || !local) return null
  if (addresses.some(({ host }) => link.includes(`://${host}:`))) return null
  return link.replace(/\/\/(\[.*?\]|[^:/]+)/, `//${local}`)
}
