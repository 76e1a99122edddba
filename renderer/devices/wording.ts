import type { AccountView } from '../../client/bridge'
import type { Destination } from '../../protocol/addressed'
import type { MessageSource } from '../../protocol/routed'
import type { AddressedTraffic, TrafficEntry } from '../../protocol/traffic'
import { fullName } from '../owner/names'
import { formatBytes, formatList } from '../ui/wording'
import { t } from './words'

/** Keeps a right-to-left name from turning the arrow's meaning around. */
const isolated = (text: string): string => `\u2068${text}\u2069`

function placeOf(site: string, component?: string): string {
  return component === undefined ? site : `${site}/${component}`
}

function describeSource(account: AccountView, source: MessageSource): string {
  const name = isolated(fullName(account, source.user_id))
  if (source.site === undefined) return name
  return t('from_site', { name, place: isolated(placeOf(source.site, source.component)) })
}

function describeDestination(account: AccountView, to: Destination): string {
  if (to.kind === 'all') return t('to_all')
  return to.kind === 'user' ? fullName(account, to.user_id) : placeOf(to.site, to.component)
}

function notesOf({ priority, attempts, tags }: AddressedTraffic): string[] {
  return [
    ...(priority === 'medium' ? [] : [t(`priority_${priority}`)]),
    ...(attempts > 1 ? [t('attempts', { count: attempts })] : []),
    ...(tags.length > 0 ? [t('tags', { tags: formatList(tags.map(isolated)) })] : []),
  ]
}

export function describeTraffic(
  account: AccountView,
  entry: TrafficEntry,
): { route: string; content: string | null; facts: string[] } {
  const source = describeSource(account, entry.source)
  const size = t(`size_${entry.format}`, { size: formatBytes(entry.bytes) })
  const routeTo = (name: string): string => t('route', { source, destination: isolated(name) })
  if (entry.kind === 'topic') {
    const facts = [size, t('reached', { count: entry.reached })]
    return { route: routeTo(String(entry.topic)), content: entry.preview, facts }
  }
  const route = routeTo(describeDestination(account, entry.to))
  const type = t('typed', { type: isolated(entry.type) })
  return { route, content: null, facts: [type, size, ...notesOf(entry)] }
}
