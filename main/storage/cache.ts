import { renameSync, rmSync } from 'node:fs'
import { DatabaseSync, type DatabaseSyncInstance } from '@photostructure/sqlite'
import type { ClientStorage, Saved, Write } from '../../client/storage'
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

interface Tables {
  saved(): Partial<Saved>
  outbox(): OutboxEntry[]
  messages(channelId: string, first: number, last: number): Message[]
  write(writes: Write[], durable: boolean): void
  close(): void
}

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
    // Reads the schema, so that damage to it is met while the file can still be closed.
    database.prepare('SELECT 1 FROM saved, messages, outbox')
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

function isDamage(error: unknown): boolean {
  return error instanceof SyntaxError || /not a database|malformed/i.test(String(error))
}

/** A damaged file may still hold unsent messages, so it is moved aside and never deleted. */
function startAfresh(file: string): Tables {
  renameSync(file, `${file}.damaged-${Date.now()}`)
  deleteCache(file)
  return openTables(file)
}

export function deleteCache(file: string): void {
  for (const suffix of SIDE_FILES) rmSync(file + suffix, { force: true })
}

function promised<Value>(work: () => Value): Promise<Value> {
  return new Promise((resolve) => resolve(work()))
}

function openTables(file: string): Tables {
  const database = openDatabase(file)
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
    saved: () =>
      Object.fromEntries(
        select<[string, unknown]>('SELECT json_array(key, json(json)) AS json FROM saved'),
      ),
    outbox: () => select('SELECT json FROM outbox ORDER BY place'),
    messages: (channelId, first, last) =>
      select(
        'SELECT json FROM messages WHERE channel_id = ? AND seq BETWEEN ? AND ? ORDER BY seq',
        channelId,
        first,
        last,
      ),
    write(writes, durable) {
      database.exec(`PRAGMA synchronous = ${durable ? 'FULL' : 'NORMAL'}`)
      inTransaction(database, () => writes.forEach(apply))
    },
    close: () => database.close(),
  }
}

function unlessDamaged<Value>(work: () => Value, instead: () => Value): Value {
  try {
    return work()
  } catch (error) {
    if (!isDamage(error)) throw error
    return instead()
  }
}

/** Carries over what can still be read, except messages: the server has those. */
function rebuild(file: string, damaged: Tables): Tables {
  const fields = unlessDamaged(
    () => damaged.saved(),
    () => ({}),
  )
  const outbox = unlessDamaged(
    () => damaged.outbox(),
    () => [],
  )
  damaged.close()
  const tables = startAfresh(file)
  const entries = outbox.map((entry): Write => ({ op: 'put_outbox', entry }))
  tables.write([{ op: 'save', fields }, ...entries], true)
  return tables
}

/** One account's cache and outbox, in one SQLite file. */
export function openCache(file: string): ClientStorage {
  let tables = unlessDamaged(
    () => openTables(file),
    () => startAfresh(file),
  )

  /** Checking every page would slow each start, so damage is mended when it is met. */
  function mending<Value>(work: () => Value): Promise<Value> {
    return promised(() =>
      unlessDamaged(work, () => {
        tables = rebuild(file, tables)
        return work()
      }),
    )
  }

  return {
    load: () => mending(() => ({ saved: tables.saved(), outbox: tables.outbox() })),
    write: (writes, { durable }) => mending(() => tables.write(writes, durable)),
    readMessages: (channelId, first, last) =>
      mending(() => tables.messages(channelId, first, last)),
    close: () => promised(() => tables.close()),
  }
}
