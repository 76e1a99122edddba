import type { Store } from '../../store/store'
import { readSettings } from '../settings/settings'

const WINDOW = 2000

/**
 * Ranges of `number` that cover every message so far. Messages have no index by author, which would
 * slow each send, and one range is few enough of them to look through in a turn of the store.
 */
export async function* messageWindows(store: Store): AsyncIterable<[after: number, upTo: number]> {
  const { position } = await store.read(({ db }) => readSettings(db))
  for (let after = 0; after < position; after += WINDOW) yield [after, after + WINDOW]
}
