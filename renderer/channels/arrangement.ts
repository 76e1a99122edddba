import type { AccountState } from '../../client/state'
import type { Category } from '../../protocol/categories'
import type { Channel } from '../../protocol/channels'

type Arranged = Pick<AccountState, 'channels' | 'categories'>

export interface Shelf {
  /** Null for the channels that are in none. They come first. */
  category: Category | null
  /** Text channels, and then voice channels. */
  channels: Channel[]
}

/** Where a channel is to stand, as `channel.move` takes it. */
export interface Spot {
  category_id: string | null
  before_id: string | null
}

const alphabet = new Intl.Collator()
const UNPLACED = Number.MAX_SAFE_INTEGER

function inOrder(a: Channel, b: Channel): number {
  return (
    Number(a.voice) - Number(b.voice) ||
    (a.position ?? UNPLACED) - (b.position ?? UNPLACED) ||
    Number(b.permanent) - Number(a.permanent) ||
    alphabet.compare(a.name, b.name)
  )
}

/** Every public and private channel that one sees, by category, in the order that everyone shares. */
export function shelvesOf({ channels, categories }: Arranged): Shelf[] {
  const loose: Shelf = { category: null, channels: [] }
  const shelves = new Map<string | undefined, Shelf>(
    categories.map((category) => [category.id, { category, channels: [] }]),
  )
  const named = Object.values(channels).filter(
    ({ kind }) => kind === 'public' || kind === 'private',
  )
  for (const channel of named.sort(inOrder))
    (shelves.get(channel.category_id) ?? loose).channels.push(channel)
  return [loose, ...shelves.values()]
}

/** Those among which a channel can stand: text and voice are never mixed. */
function peersOf({ channels }: Shelf, channel: Channel): Channel[] {
  return channels.filter(({ voice }) => voice === channel.voice)
}

/** The spot that has `index` of the shelf's channels above it, or the nearest that the channel can take. */
export function spotAt(shelf: Shelf, index: number, channel: Channel): Spot {
  const next = shelf.channels
    .slice(index)
    .find(({ id, voice }) => id !== channel.id && voice === channel.voice)
  return { category_id: shelf.category?.id ?? null, before_id: next?.id ?? null }
}

/** One step up or down, into the next category from the edge of its own. Null at either end. */
export function stepOf(shelves: Shelf[], channel: Channel, by: 1 | -1): Spot | null {
  const at = shelves.findIndex(({ channels }) => channels.some(({ id }) => id === channel.id))
  const shelf = shelves[at]
  if (!shelf) return null
  const peers = peersOf(shelf, channel)
  const passed = peers[peers.findIndex(({ id }) => id === channel.id) + by]
  if (passed) return spotAt(shelf, shelf.channels.indexOf(passed) + Math.max(0, by), channel)
  const next = shelves[at + by]
  return next ? spotAt(next, by > 0 ? 0 : next.channels.length, channel) : null
}

/** As `category.move` takes it. Null at either end. */
export function categoryStepOf(
  categories: Category[],
  id: string,
  by: 1 | -1,
): { before_id: string | null } | null {
  const at = categories.findIndex((one) => one.id === id)
  if (at < 0 || !categories[at + by]) return null
  return { before_id: categories[by > 0 ? at + 2 : at - 1]?.id ?? null }
}
