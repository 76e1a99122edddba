import type { TrafficEntry, TrafficFilter } from '../traffic'

type Name = string | number | undefined

export function anyHolds(names: Name[], text: string): boolean {
  const sought = text.trim().toLowerCase()
  return names.some((name) => name !== undefined && String(name).toLowerCase().includes(sought))
}

function namesIn(entry: TrafficEntry): Name[] {
  const { username, site, component } = entry.source
  if (entry.kind === 'topic') return [username, site, component, entry.topic]
  const { to, type, tags } = entry
  const place = to.kind === 'site' ? [to.site, to.component] : []
  return [username, site, component, type, ...tags, ...place]
}

/** The server applies it to what comes, and the page to what it has already. */
export function passes(entry: TrafficEntry, { kind, text }: TrafficFilter): boolean {
  return (kind === undefined || kind === entry.kind) && anyHolds(namesIn(entry), text)
}
