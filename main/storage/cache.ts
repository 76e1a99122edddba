import { renameSync, rmSync } from 'node:fs'
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite'
import type { ClientStorage, Write } from '../../client/storage'
import type { OutboxEntry } from '../../client/view'
import type { Message } from '../../protocol/messages'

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
]

const SIDE_FILES = ['', '-wal', '-shm']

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
    database.prepare('SELECT count(json) FROM saved UNION ALL SELECT count(json) FROM outbox').all()
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

/** A damaged file may still hold unsent messages, so it is moved aside and never deleted. */
function openOrStartAfresh(file: string): DatabaseSyncInstance {
  try {
    return openDatabase(file)
  } catch (error) {
    if (!/not a database|malformed/i.test(String(error))) throw error
    renameSync(file, `${file}.damaged-${Date.now()}`)
    deleteCache(file)
    return openDatabase(file)
  }
}

export function deleteCache(file: string): void {
  for (const suffix of SIDE_FILES) rmSync(file + suffix, { force: true })
}

function promised<Value>(work: () => Value): Promise<Value> {
  return new Promise((resolve) => resolve(work()))
}

/** One account's cache and outbox, in one SQLite file. */
export function openCache(file: string): ClientStorage {
  const database = openOrStartAfresh(file)
  const save = database.prepare('INSERT OR REPLACE INTO saved VALUES (?, ?)')
  const putMessage = database.prepare('INSERT OR REPLACE INTO messages VALUES (?, ?, ?)')
  const putEntry = database.prepare(
    `INSERT INTO outbox (client_id, json) VALUES (?, ?)
     ON CONFLICT (client_id) DO UPDATE SET json = excluded.json`,
  )

  function apply(write: Write): void {
    switch (write.op) {
      case 'save':
        for (const [key, value] of Object.entries(write.fields))
          save.run(key, JSON.stringify(value))
        break
      case 'put_messages':
        for (const one of write.messages)
          putMessage.run(one.channel_id, one.seq, JSON.stringify(one))
        break
      case 'drop_messages':
        if (write.channel_id === null) database.exec('DELETE FROM messages')
        else database.prepare('DELETE FROM messages WHERE channel_id = ?').run(write.channel_id)
        break
      case 'put_outbox':
        putEntry.run(write.entry.client_id, JSON.stringify(write.entry))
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
    load: () =>
      promised(() => ({
        saved: Object.fromEntries(
          select<[string, unknown]>('SELECT json_array(key, json(json)) AS json FROM saved'),
        ),
        outbox: select<OutboxEntry>('SELECT json FROM outbox ORDER BY place'),
      })),
    write: (writes, { durable }) =>
      promised(() => {
        database.exec(`PRAGMA synchronous = ${durable ? 'FULL' : 'NORMAL'}`)
        inTransaction(database, () => writes.forEach(apply))
      }),
    readMessages: (channelId, first, last) =>
      promised(() =>
        select<Message>(
          'SELECT json FROM messages WHERE channel_id = ? AND seq BETWEEN ? AND ? ORDER BY seq',
          channelId,
          first,
          last,
        ),
      ),
    close: () => promised(() => database.close()),
  }
}
