import { asksNothing } from '../../../protocol/text/search-entry'
import type { SearchQuery } from '../../../protocol/text/search-query'
import { findEntries, type Conditions } from '../../store/full-text'
import type { Db, MessageRow } from '../../store/tables'
import { authorTag, channelTag, traitTag } from './indexing'

/** The index knows the order of messages and not their times, so dates become numbers. */
async function numbersWithin(
  db: Db,
  { from, until }: SearchQuery,
): Promise<[number, number] | null> {
  const one = db.selectFrom('messages').select('number').limit(1)
  const first = Number.isFinite(from)
    ? await one
        .where('created_at', '>=', from)
        .orderBy('created_at')
        .orderBy('number')
        .executeTakeFirst()
    : { number: 0 }
  const last = Number.isFinite(until)
    ? await one
        .where('created_at', '<', until)
        .orderBy('created_at', 'desc')
        .orderBy('number', 'desc')
        .executeTakeFirst()
    : { number: Number.MAX_SAFE_INTEGER }
  return first && last ? [first.number, last.number] : null
}

async function fetchRows(db: Db, conditions: Conditions, count: number): Promise<MessageRow[]> {
  const numbers = await findEntries(db, conditions, count)
  if (numbers.length === 0) return []
  return db
    .selectFrom('messages')
    .selectAll()
    .where('number', 'in', numbers)
    .orderBy('number', 'desc')
    .execute()
}

/** The latest `count` matches in the readable channels whose number is below `before`. */
export async function findMessages(
  db: Db,
  query: SearchQuery,
  readableIds: string[],
  before: number,
  count: number,
): Promise<MessageRow[]> {
  const { terms, authorIds, channelIds, traits } = query
  const places = new Set(readableIds.filter((id) => channelIds?.includes(id) ?? true))
  const range = await numbersWithin(db, query)
  if (!range || places.size === 0 || asksNothing(query)) return []

  const conditions: Conditions = {
    phrases: terms.map(({ words, quoted }) => ({ words, prefix: !quoted })),
    tags: [
      ...traits.map((trait) => [traitTag(trait)]),
      ...(authorIds ? [authorIds.map(authorTag)] : []),
    ],
    lowest: range[0],
    highest: Math.min(range[1], before - 1),
  }
  const narrowed = conditions.phrases.length + conditions.tags.length > 0

  // Naming every readable channel to the index costs more than most searches do, so it is left
  // until matches from other channels have got in the way.
  if (narrowed && !channelIds) {
    const rows = await fetchRows(db, conditions, count)
    const readable = rows.filter(({ channel_id }) => places.has(channel_id))
    if (rows.length < count || readable.length === count) return readable
  }
  conditions.tags.push([...places].map(channelTag))
  return fetchRows(db, conditions, count)
}
