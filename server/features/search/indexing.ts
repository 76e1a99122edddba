import { findableIn } from '../../../protocol/text/search-entry'
import type { Trait } from '../../../protocol/text/search-query'
import { addEntries, removeEntry, type Entry } from '../../store/full-text'
import type { Store } from '../../store/store'
import type { Db, MessageRow } from '../../store/tables'
import { detailsOf } from '../messages/rows'

const BATCH_MESSAGES = 250
const BATCH_CHARACTERS = 100_000
const COLUMNS = ['number', 'channel_id', 'author_id', 'text', 'details', 'call_reason'] as const

type Indexed = Pick<MessageRow, (typeof COLUMNS)[number]>

export const channelTag = (id: string): string => `c${id}`
export const authorTag = (id: string): string => `a${id}`
export const traitTag = (trait: Trait): string => `t${trait}`

function entriesOf(row: Indexed): Entry[] {
  const { number, channel_id, author_id, text, call_reason } = row
  const { deleted, notice, sealed, parcel, files, poll_id } = detailsOf(row)
  if (deleted || notice || sealed || parcel || call_reason) return []
  const { passages, traits } = findableIn({ text, files, poll_id })
  const tags = [channelTag(channel_id), authorTag(author_id), ...traits.map(traitTag)]
  return [{ number, passages, tags }]
}

function progress(db: Db): Promise<{ indexed: number; position: number } | undefined> {
  return db.selectFrom('server').select(['indexed', 'position']).executeTakeFirst()
}

/**
 * Indexes the next few messages, and says whether more are waiting. Sending leaves this for later,
 * because the index takes a batch for little more than the price of one message.
 */
export async function indexSome(db: Db): Promise<boolean> {
  const server = await progress(db)
  if (!server) return false
  const waiting = await db
    .selectFrom('messages')
    .select(COLUMNS)
    .where('number', '>', server.indexed)
    .orderBy('number')
    .limit(BATCH_MESSAGES)
    .execute()
  let characters = 0
  const batch = waiting.filter(({ text }) => (characters += text.length) <= BATCH_CHARACTERS)
  await addEntries(db, batch.flatMap(entriesOf))
  const more = batch.length === BATCH_MESSAGES || batch.length < waiting.length
  const indexed = more ? batch.at(-1)!.number : server.position
  await db.updateTable('server').set({ indexed }).execute()
  return more
}

/** Resolves once all that was sent before the call can be found. Other work goes on meanwhile. */
export async function catchUpIndex(store: Store): Promise<void> {
  const start = await store.read(({ db }) => progress(db))
  let now = start
  while (start && now && now.indexed < start.position) {
    now = await store.write(({ db }) => indexSome(db).then(() => progress(db)))
  }
}

/** After an edit or a deletion. The old words go at once. */
export async function reindex(db: Db, messageId: string): Promise<void> {
  const row = await db
    .selectFrom('messages')
    .select(COLUMNS)
    .where('id', '=', messageId)
    .where('number', '<=', db.selectFrom('server').select('indexed'))
    .executeTakeFirst()
  if (!row) return
  await removeEntry(db, row.number)
  await addEntries(db, entriesOf(row))
}
