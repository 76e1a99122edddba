import { sql, type RawBuilder } from 'kysely'
import type { Db } from './tables'

// All that is particular to SQLite's FTS5. Text arrives here already split into words.

export interface Entry {
  /** The message's `number`. */
  number: number
  /** No phrase is found across two passages. */
  passages: string[][]
  /** Letters and digits, which only a `tags` condition finds. */
  tags: string[]
}

export interface Conditions {
  phrases: { words: string[]; prefix: boolean }[]
  /** One tag of each list must be there. */
  tags: string[][]
  lowest: number
  highest: number
}

/** No word holds these. A tag's mark fills the prefix indexes with one entry instead of many. */
const TAG = '§§§'
const GAP = ' § '
/** Past this, rewriting the index once is quicker than wiping entries from it one by one. */
const WIPED_SINGLY = 2000

async function wipeOnDelete(db: Db, on: boolean): Promise<void> {
  await sql`insert into search (search, rank) values ('secure-delete', ${sql.lit(Number(on))})`.execute(
    db,
  )
}

/** The words are stored too, so that a deletion does not depend on splitting the text alike again. */
export async function createFullText(db: Db): Promise<void> {
  await sql`create virtual table search using fts5(
    words, tokenize = 'ascii', prefix = '1 2 3', columnsize = 0)`.execute(db)
  await wipeOnDelete(db, true)
}

export async function addEntries(db: Db, entries: Entry[]): Promise<void> {
  if (entries.length === 0) return
  const rows = entries.map(({ number, passages, tags }) => [
    number,
    [...passages.map((words) => words.join(' ')), tags.map((tag) => TAG + tag).join(' ')].join(GAP),
  ])
  await sql`insert into search (rowid, words)
    select value ->> 0, value ->> 1 from json_each(${JSON.stringify(rows)})`.execute(db)
}

export async function removeEntry(db: Db, number: number): Promise<void> {
  await sql`delete from search where rowid = cast(${number} as integer)`.execute(db)
}

export async function removeChannelEntries(
  db: Db,
  channelId: string,
  count: number,
): Promise<void> {
  const many = count > WIPED_SINGLY
  if (many) await wipeOnDelete(db, false)
  await sql`delete from search
    where rowid in (select number from messages where channel_id = ${channelId})`.execute(db)
  if (!many) return
  await sql`insert into search (search) values ('optimize')`.execute(db)
  await wipeOnDelete(db, true)
}

/** FTS5 ignores a bound that is not of type integer, and then scans. */
function integer(value: number): RawBuilder<number> {
  return sql`cast(${value} as integer)`
}

/** The numbers of the matching entries, highest first. Needs a phrase or a tag. */
export async function findEntries(
  db: Db,
  conditions: Conditions,
  limit: number,
): Promise<number[]> {
  const { phrases, tags, lowest, highest } = conditions
  const match = [
    ...phrases.map(({ words, prefix }) => `"${words.join(' ')}"${prefix ? '*' : ''}`),
    ...tags.map((any) => `(${any.map((tag) => `"${TAG}${tag}"`).join(' OR ')})`),
  ].join(' AND ')
  const { rows } = await sql<{ number: number }>`select rowid as number from search
    where search match ${match} and rowid between ${integer(lowest)} and ${integer(highest)}
    order by rowid desc limit ${limit}`.execute(db)
  return rows.map(({ number }) => number)
}
