import { randomUUID } from 'node:crypto'
import { mkdir, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { DatabaseSyncInstance } from '@photostructure/sqlite'
import { ParlorError, toFailure } from '../protocol/errors'

/** Null deletes the key. */
export type Change = [key: string, json: string | null]

/** The little that a bot remembers. */
export interface Shelf {
  /** Where files wait to be uploaded. It is made when the first one does. */
  uploads: string
  /** In the order in which they were first written. */
  read(prefix: string): [key: string, json: string][]
  write(changes: Change[], durable: boolean): void
  close(): Promise<void>
}

function inMemory(): Shelf {
  const kept = new Map<string, string>()
  const uploads = join(tmpdir(), `parlor-uploads-${randomUUID()}`)
  return {
    uploads,
    read: (prefix) => [...kept].filter(([key]) => key.startsWith(prefix)),
    write(changes) {
      for (const [key, json] of changes) {
        if (json === null) kept.delete(key)
        else kept.set(key, json)
      }
    },
    close: () => rm(uploads, { recursive: true, force: true }),
  }
}

function inDatabase(database: DatabaseSyncInstance, uploads: string): Shelf {
  // The system holds this lock until the process ends, however that comes about.
  database.exec(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; BEGIN EXCLUSIVE;
    CREATE TABLE IF NOT EXISTS kept (key TEXT NOT NULL UNIQUE, json TEXT NOT NULL) STRICT; COMMIT`)
  const select = database.prepare('SELECT * FROM kept WHERE instr(key, ?) = 1 ORDER BY rowid')
  const drop = database.prepare('DELETE FROM kept WHERE key = ?')
  const put = database.prepare(
    'INSERT INTO kept VALUES (?, ?) ON CONFLICT DO UPDATE SET json = excluded.json',
  )
  return {
    uploads,
    read: (prefix) =>
      (select.all(prefix) as { key: string; json: string }[]).map(({ key, json }) => [key, json]),
    write(changes, durable) {
      if (changes.length === 0) return
      database.exec(`PRAGMA synchronous = ${durable ? 'FULL' : 'NORMAL'}; BEGIN`)
      try {
        for (const [key, json] of changes) {
          if (json === null) drop.run(key)
          else put.run(key, json)
        }
        database.exec('COMMIT')
      } catch (error) {
        if (database.isTransaction) database.exec('ROLLBACK')
        throw error
      }
    },
    close: () => Promise.resolve(database.close()),
  }
}

/** `owner` names the account. Another's outbox must never be sent in its name. */
export async function openShelf(folder: string | undefined, owner: string): Promise<Shelf> {
  if (folder === undefined) return inMemory()
  const { DatabaseSync } = await import('@photostructure/sqlite')
  let database: DatabaseSyncInstance | undefined
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 })
    database = new DatabaseSync(join(folder, 'parlor-client.db'), { timeout: 0 })
    const shelf = inDatabase(database, join(folder, 'parlor-uploads'))
    const [[, known] = []] = shelf.read('owner')
    if (known === undefined) shelf.write([['owner', JSON.stringify(owner)]], true)
    else if (JSON.parse(known) !== owner) throw new Error('it belongs to another account')
    return shelf
  } catch (error) {
    database?.close()
    const cause = toFailure(error).message.replace(/.*is locked.*/, 'another program is using it')
    throw new ParlorError('storage', `The folder ${folder} cannot be used: ${cause}.`)
  }
}
