import { openDB, type IDBPDatabase, type IDBPTransaction } from 'idb'
import { ParlorError } from '../../protocol/errors'

export type Transaction = IDBPTransaction<unknown, string[], 'readwrite'>
export type Migration = (database: IDBPDatabase) => void

/** The right to write, which passes to whoever opened a database last. */
export interface Lease {
  holder: string
  /** Someone else has it, or needs the database closed. Nothing more can be written. */
  lost(): void
}

export interface Database {
  reader: IDBPDatabase
  /** All or nothing. `work` may await only the transaction's own requests. */
  write<Value>(
    stores: string[],
    durable: boolean,
    work: (transaction: Transaction) => Promise<Value>,
  ): Promise<Value>
}

const LEASE = 'lease'

/** Every key that is an array and starts with `start`. */
export function startingWith(...start: string[]): IDBKeyRange {
  return IDBKeyRange.bound(start, [...start, []])
}

/**
 * `migrations` are applied in order, and the database's version counts those that it has had. A lock
 * alone cannot stop a suspended tab that wakes to find itself replaced, so each write checks the lease.
 */
export async function openDatabase(
  name: string,
  migrations: Migration[],
  lease: Lease,
): Promise<Database> {
  const reader = await openDB(name, migrations.length, {
    upgrade(database, version) {
      if (version === 0) database.createObjectStore(LEASE)
      for (const migrate of migrations.slice(version)) migrate(database)
    },
    blocking() {
      reader.close()
      lease.lost()
    },
    terminated: () => lease.lost(),
  })
  await reader.put(LEASE, lease.holder, 'holder')

  return {
    reader,
    async write(stores, durable, work) {
      const durability = durable ? 'strict' : 'relaxed'
      const transaction = reader.transaction([LEASE, ...stores], 'readwrite', { durability })
      const done = transaction.done
      done.catch(() => undefined)
      try {
        if ((await transaction.objectStore(LEASE).get('holder')) !== lease.holder) {
          lease.lost()
          throw new ParlorError('storage', 'Another tab has taken over. Try again.')
        }
        const value = await work(transaction)
        await done
        return value
      } catch (error) {
        try {
          transaction.abort()
        } catch {
          // A request that failed has aborted it already.
        }
        throw error
      }
    },
  }
}
