import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite'
import type { Picture, Saved, Write } from '../../client/storage'
import type { Message } from '../../protocol/messages'
import type { DataKey } from './data-key'
import { SEALED_SCHEMA, SealedTables } from './sealed-tables'

const PICTURES_BYTES = 200_000_000
/** A secret that was replaced stays in the log for this long at most. */
const SCRUB_AFTER_MS = 10_000

/** Applied in order. `PRAGMA user_version` counts those that a file has had. */
const MIGRATIONS = [
  `CREATE TABLE saved (key TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;
   CREATE TABLE messages (
     channel_id TEXT NOT NULL, seq INTEGER NOT NULL, json TEXT NOT NULL,
     PRIMARY KEY (channel_id, seq)
   ) STRICT;
   CREATE TABLE outbox (
     place INTEGER PRIMARY KEY AUTOINCREMENT, client_id TEXT NOT NULL UNIQUE, json TEXT NOT NULL
   ) STRICT;`,
  `CREATE INDEX messages_by_thread ON messages (json ->> '$.in_thread.id', seq)
     WHERE json ->> '$.in_thread.id' IS NOT NULL;
   CREATE TABLE pictures (file_id TEXT NOT NULL UNIQUE, type TEXT NOT NULL, bytes BLOB NOT NULL) STRICT;`,
  SEALED_SCHEMA,
]

export interface Tables {
  sealed: SealedTables
  saved(): Partial<Saved>
  messages(channelId: string, first: number, last: number): Message[]
  thread(threadId: string, beforeSeq: number, limit: number): Message[]
  picture(fileId: string): Picture | null
  write(under: DataKey, writes: Write[], durable: boolean): void
  save(fields: Partial<Saved>): void
  /** One durable transaction, after which nothing that it replaced is left in the file. */
  overhaul(work: () => void): void
  close(): void
}

function inTransaction(database: DatabaseSyncInstance, work: () => void): void {
  database.exec('BEGIN IMMEDIATE')
  try {
    work()
    database.exec('COMMIT')
  } catch (error) {
    if (database.isTransaction) database.exec('ROLLBACK')
    throw error
  }
}

function openDatabase(file: string): DatabaseSyncInstance {
  const database = new DatabaseSync(file)
  try {
    const { user_version: version } = database.prepare('PRAGMA user_version').get() as {
      user_version: number
    }
    if (version > MIGRATIONS.length) {
      throw new Error(`${file} was written by a newer Parlor. Install that version to open it.`)
    }
    database.exec('PRAGMA journal_mode = WAL; PRAGMA secure_delete = ON; PRAGMA fullfsync = ON')
    MIGRATIONS.slice(version).forEach((sql, index) =>
      inTransaction(database, () =>
        database.exec(`${sql} PRAGMA user_version = ${version + index + 1}`),
      ),
    )
    // Reads the schema, so that damage to it is met while the file can still be closed.
    database.prepare('SELECT 1 FROM saved, messages, outbox')
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

function erases(write: Write, durable: boolean): boolean {
  return (
    (write.op === 'put_secret' && write.json === null && durable) ||
    write.op === 'drop_messages' ||
    (write.op === 'put_messages' && write.messages.some(({ deleted }) => deleted))
  )
}

export function openTables(file: string): Tables {
  const database = openDatabase(file)
  const sealed = new SealedTables(database)
  let scrubbing: NodeJS.Timeout | undefined
  const saveField = database.prepare('INSERT OR REPLACE INTO saved VALUES (?, ?)')
  const putMessage = database.prepare(
    `INSERT INTO messages VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET json = excluded.json
     WHERE (excluded.json ->> 'revision') >= coalesce(messages.json ->> 'revision', 0)`,
  )
  const dropPicturesOf = database.prepare(
    `DELETE FROM pictures WHERE file_id IN (
       SELECT field.atom FROM messages, json_tree(messages.json, '$.files') AS field
       WHERE channel_id = ? AND seq = ? AND field.key IN ('id', 'preview_id'))`,
  )
  const trimPictures = database.prepare(
    `DELETE FROM pictures WHERE rowid IN (
       SELECT place FROM (
         SELECT rowid AS place, sum(length(bytes)) OVER (ORDER BY rowid DESC) AS total FROM pictures)
       WHERE total > ${PICTURES_BYTES})`,
  )

  function save(fields: Partial<Saved>): void {
    for (const [key, value] of Object.entries(fields)) saveField.run(key, JSON.stringify(value))
  }

  /** Until a checkpoint, the log still holds the pages on which a deleted text stood. */
  function scrub(): void {
    clearTimeout(scrubbing)
    scrubbing = undefined
    database.exec('PRAGMA wal_checkpoint(TRUNCATE)')
  }

  function scrubSoon(): void {
    scrubbing ??= setTimeout(() => {
      try {
        scrub()
      } catch {
        // The next write meets the same fault, and has someone to tell.
      }
    }, SCRUB_AFTER_MS).unref()
  }

  function apply(under: DataKey, write: Write): void {
    switch (write.op) {
      case 'save':
        save(write.fields)
        break
      case 'put_messages':
        for (const one of write.messages) {
          if (one.deleted) dropPicturesOf.run(one.channel_id, one.seq)
          putMessage.run(one.channel_id, one.seq, JSON.stringify(one))
        }
        break
      case 'put_picture':
        database
          .prepare('INSERT OR REPLACE INTO pictures VALUES (?, ?, ?)')
          .run(write.file_id, write.type, write.bytes)
        trimPictures.run()
        break
      case 'drop_messages':
        if (write.channel_id === null) database.exec('DELETE FROM messages')
        else database.prepare('DELETE FROM messages WHERE channel_id = ?').run(write.channel_id)
        database.exec('DELETE FROM pictures')
        break
      case 'put_outbox':
        sealed.putEntry(under, write.entry)
        break
      case 'put_secret':
        sealed.putSecret(under, write.key, write.json)
        break
      case 'drop_outbox':
        database.prepare('DELETE FROM outbox WHERE client_id = ?').run(write.client_id)
    }
  }

  function select<Value>(sql: string, ...params: (string | number)[]): Value[] {
    const rows = database.prepare(sql).all(...params) as { json: string }[]
    return rows.map((row) => JSON.parse(row.json) as Value)
  }

  return {
    sealed,
    save,
    saved: () =>
      Object.fromEntries(
        select<[string, unknown]>('SELECT json_array(key, json(json)) AS json FROM saved'),
      ),
    messages: (channelId, first, last) =>
      select(
        'SELECT json FROM messages WHERE channel_id = ? AND seq BETWEEN ? AND ? ORDER BY seq',
        channelId,
        first,
        last,
      ),
    thread: (threadId, beforeSeq, limit) =>
      select<Message>(
        `SELECT json FROM messages WHERE json ->> '$.in_thread.id' = ? AND seq < ?
         ORDER BY seq DESC LIMIT ?`,
        threadId,
        beforeSeq,
        limit,
      ).reverse(),
    picture: (fileId) =>
      (database.prepare('SELECT type, bytes FROM pictures WHERE file_id = ?').get(fileId) as
        Picture | undefined) ?? null,
    write(under, writes, durable) {
      database.exec(`PRAGMA synchronous = ${durable ? 'FULL' : 'NORMAL'}`)
      inTransaction(database, () => writes.forEach((write) => apply(under, write)))
      if (writes.some((write) => erases(write, durable))) scrub()
      else if (writes.some(({ op }) => op === 'put_secret' || op === 'drop_outbox')) scrubSoon()
    },
    overhaul(work) {
      database.exec('PRAGMA synchronous = FULL')
      inTransaction(database, work)
      scrub()
    },
    close() {
      clearTimeout(scrubbing)
      database.close()
    },
  }
}
