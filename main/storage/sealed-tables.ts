import type { DatabaseSyncInstance } from '@photostructure/sqlite'
import { RETURNED } from '../../client/encryption/secrets-returned'
import { withPreviews } from '../../client/uploads'
import type { OutboxEntry } from '../../client/view'
import type { DataKey, StoredKey } from './data-key'

/** An outbox row without a `data_key` is an older version's, and has its entry plain in `json`. */
export const SEALED_SCHEMA = `
  CREATE TABLE data_keys (
    id INTEGER PRIMARY KEY, wrapped INTEGER NOT NULL, bytes BLOB NOT NULL
  ) STRICT;
  CREATE TABLE secrets (
    data_key INTEGER NOT NULL, key TEXT NOT NULL, sealed BLOB NOT NULL, PRIMARY KEY (data_key, key)
  ) STRICT;
  ALTER TABLE outbox ADD COLUMN data_key INTEGER;
  ALTER TABLE outbox ADD COLUMN sealed BLOB;
  ALTER TABLE outbox ADD COLUMN upload_ids TEXT NOT NULL DEFAULT '';`

const TABLES = ['data_keys', 'secrets', 'outbox'] as const

type Row = Record<string, string | number | Uint8Array | null>

/** Rows as they lie in the file, whether or not their key is at hand. */
export type Salvage = Record<(typeof TABLES)[number], Row[]>

/** The part of a cache that the server cannot give back. Its caller provides the transactions. */
export class SealedTables {
  constructor(private readonly database: DatabaseSyncInstance) {}

  /** Oldest first. */
  dataKeys(): StoredKey[] {
    return this.all<StoredKey>('SELECT id, wrapped, bytes FROM data_keys ORDER BY id')
  }

  /** Rows can outlive a damaged key, and must not be taken for those of the next. */
  nextKeyId(): number {
    const [row] = this.all<{ id: number | null }>(
      `SELECT max(id) AS id FROM (SELECT max(id) AS id FROM data_keys
       UNION SELECT max(data_key) FROM secrets UNION SELECT max(data_key) FROM outbox)`,
    )
    return (row?.id ?? 0) + 1
  }

  secrets(under: DataKey, prefix: string): [string, string][] {
    const rows = this.all<{ key: string; sealed: Uint8Array }>(
      'SELECT key, sealed FROM secrets WHERE data_key = ? AND key >= ? AND key < ? ORDER BY key',
      under.id,
      prefix,
      `${prefix}\u{10ffff}`,
    )
    return rows.flatMap(({ key, sealed }): [string, string][] => {
      const json = under.unseal(`secret ${key}`, sealed)
      return json === null ? [] : [[key, json]]
    })
  }

  putSecret(under: DataKey, key: string, json: string | null): void {
    if (json === null) {
      return this.run('DELETE FROM secrets WHERE data_key = ? AND key = ?', under.id, key)
    }
    const sealed = under.seal(`secret ${key}`, json)
    this.run('INSERT OR REPLACE INTO secrets VALUES (?, ?, ?)', under.id, key, sealed)
  }

  outbox(under: DataKey): OutboxEntry[] {
    const rows = this.all<{ client_id: string; sealed: Uint8Array }>(
      'SELECT client_id, sealed FROM outbox WHERE data_key = ? ORDER BY place',
      under.id,
    )
    return rows.flatMap(({ client_id, sealed }) => {
      const json = under.unseal(`outbox ${client_id}`, sealed)
      return json === null ? [] : [JSON.parse(json) as OutboxEntry]
    })
  }

  putEntry(under: DataKey, entry: OutboxEntry): void {
    const uploadIds = withPreviews(entry.uploads).map(({ upload_id }) => upload_id)
    this.run(
      `INSERT INTO outbox (client_id, json, data_key, sealed, upload_ids) VALUES (?, '', ?, ?, ?)
       ON CONFLICT (client_id) DO UPDATE SET json = '', data_key = excluded.data_key,
         sealed = excluded.sealed, upload_ids = excluded.upload_ids`,
      entry.client_id,
      under.id,
      under.seal(`outbox ${entry.client_id}`, JSON.stringify(entry)),
      uploadIds.join(' '),
    )
  }

  /** The staged files of entries that are set aside. */
  uploadsAside(current: DataKey): string[] {
    return this.all<{ upload_ids: string }>(
      'SELECT upload_ids FROM outbox WHERE data_key != ?',
      current.id,
    ).flatMap(({ upload_ids }) => upload_ids.split(' '))
  }

  /**
   * Brings all that the `opened` keys hold under `target`, and deletes those keys. The secrets of the
   * latest stay in force, and those of earlier ones are listed as returned. Other keys' rows stay put.
   */
  gather(target: DataKey, opened: DataKey[]): void {
    this.keep(target)
    for (const old of opened.filter((one) => one !== target)) {
      const prefix = old === opened.at(-1) ? '' : `${RETURNED}${old.id}/`
      for (const [key, json] of this.secrets(old, '')) this.putSecret(target, prefix + key, json)
      for (const entry of this.outbox(old)) this.putEntry(target, entry)
      this.run('DELETE FROM secrets WHERE data_key = ?', old.id)
      this.run('DELETE FROM data_keys WHERE id = ?', old.id)
    }
    const plain = this.all<{ json: string }>(
      'SELECT json FROM outbox WHERE data_key IS NULL AND json_valid(json)',
    )
    for (const { json } of plain) this.putEntry(target, JSON.parse(json) as OutboxEntry)
  }

  keep({ stored: { id, wrapped, bytes } }: DataKey): void {
    this.run('INSERT OR REPLACE INTO data_keys VALUES (?, ?, ?)', id, wrapped, bytes)
  }

  /** Reads each table from both ends, as far as the damage. */
  salvage(): Salvage {
    const rowsOf = (table: string): Row[] => {
      const rows = new Map<number, Row>()
      for (const order of ['ASC', 'DESC']) {
        try {
          const sql = `SELECT rowid AS row_id, * FROM ${table} ORDER BY rowid ${order}`
          for (const found of this.database.prepare(sql).iterate()) {
            const { row_id, ...row } = found as Row
            rows.set(row_id as number, row)
          }
          break
        } catch {
          // What lies beyond is tried from the other end.
        }
      }
      return [...rows.values()]
    }
    return { data_keys: rowsOf('data_keys'), secrets: rowsOf('secrets'), outbox: rowsOf('outbox') }
  }

  restore(salvage: Salvage): void {
    for (const table of TABLES) {
      for (const row of salvage[table]) {
        const names = Object.keys(row)
        const places = names.map(() => '?').join()
        const sql = `INSERT OR IGNORE INTO ${table} (${names.join()}) VALUES (${places})`
        this.run(sql, ...Object.values(row))
      }
    }
  }

  private all<Found>(sql: string, ...params: (string | number)[]): Found[] {
    return this.database.prepare(sql).all(...params) as Found[]
  }

  private run(sql: string, ...params: Row[string][]): void {
    this.database.prepare(sql).run(...params)
  }
}
