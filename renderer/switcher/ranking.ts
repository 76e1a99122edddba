import { distance } from 'fastest-levenshtein'
import { foldLoosely } from '../../protocol/text/fold'

const SHOWN = 30
/** In anything shorter, one wrong letter would match nearly every name. */
const TYPO_FROM = 4

export interface Ranked {
  kind: 'channel' | 'group' | 'person'
  /** All that it may be called, after `foldLoosely`. */
  names: string[]
  unread: number
  urgent: number
  /** Whether it is in the sidebar. */
  listed: boolean
  current: boolean
  lastAt: number
}

function holdsInOrder(name: string, letters: string): boolean {
  let from = 0
  for (const letter of letters) {
    from = name.indexOf(letter, from) + 1
    if (!from) return false
  }
  return true
}

/** Lower is closer, and Infinity is no match. */
function remoteness(name: string, sought: string): number {
  if (name === sought) return 0
  if (name.startsWith(sought)) return 1
  const words = name.split(/[\s_.-]+/)
  const parts = sought.split(/[\s_.-]+/)
  if (parts.every((part) => words.some((word) => word.startsWith(part)))) return 2
  if (name.includes(sought)) return 3
  if (holdsInOrder(name, parts.join(''))) return 4
  const slips = sought.length < TYPO_FROM ? 0 : Math.min(2, Math.floor(sought.length / 3))
  const near = (word: string): boolean => distance(word.slice(0, sought.length), sought) <= slips
  return [name, ...words].some(near) ? 5 : Infinity
}

/** The best matches first. With nothing typed: what is unread, then what was lively last. */
export function rank<Place extends Ranked>(places: Place[], query: string): Place[] {
  const [, sign, rest = ''] = /^\s*([#@]?)(.*)$/s.exec(query) ?? []
  const sought = foldLoosely(rest)
  return places
    .filter(({ kind }) => !sign || kind === (sign === '#' ? 'channel' : 'person'))
    .map((place) => ({
      place,
      far: sought ? Math.min(...place.names.map((name) => remoteness(name, sought))) : 0,
    }))
    .filter(({ far }) => far < Infinity)
    .sort(
      ({ place: a, far: aFar }, { place: b, far: bFar }) =>
        aFar - bFar ||
        Math.sign(b.urgent) - Math.sign(a.urgent) ||
        Math.sign(b.unread) - Math.sign(a.unread) ||
        Number(b.listed) - Number(a.listed) ||
        Number(a.current) - Number(b.current) ||
        b.lastAt - a.lastAt,
    )
    .slice(0, SHOWN)
    .map(({ place }) => place)
}
