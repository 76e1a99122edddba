export const FILTERS = ['from', 'in', 'has', 'before', 'after', 'on'] as const
export type Filter = (typeof FILTERS)[number]

const LAST_FILTER = new RegExp(`(?<=^|\\s)(${FILTERS.join('|')}):(?:"([^"]*)|([^\\s"]*))$`, 'i')

/** The filter that is still being typed at the end of a query. */
export function openFilter(query: string): { filter: Filter; typed: string; at: number } | null {
  const match = LAST_FILTER.exec(query)
  if (!match) return null
  const [, name = '', quoted, bare = ''] = match
  const typed = (quoted ?? bare).replace(/^[@#]/, '')
  return { filter: name.toLowerCase() as Filter, typed, at: match.index }
}

/** The query without a last filter that has no value yet, which would be sought as a word. */
export function askable(query: string): string {
  const open = openFilter(query)
  return (open && !open.typed ? query.slice(0, open.at) : query).trim()
}

export function startFilter(query: string, filter: Filter): string {
  return `${askable(query)} ${filter}:`.trimStart()
}

export function finishFilter(query: string, value: string): string {
  const open = openFilter(query)
  if (!open) return query
  const written = /\s/.test(value) ? `"${value}"` : value
  return `${query.slice(0, open.at)}${open.filter}:${written} `
}

/** A day of this computer's calendar, as date filters take it. */
export function dayBefore(now: number, days: number): string {
  const local = new Date(now)
  const day = Date.UTC(local.getFullYear(), local.getMonth(), local.getDate() - days)
  return new Date(day).toISOString().slice(0, 10)
}
