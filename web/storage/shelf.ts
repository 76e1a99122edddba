import { deleteDB } from 'idb'
import type { AccountRecord, AccountShelf } from '../../client/accounts'
import { openCache } from './cache'
import { openDatabase, type Lease, type Migration } from './database'
import { dropStaged, openStaging } from './staging'

const MIGRATIONS: Migration[] = [
  (database) => {
    for (const name of ['facts', 'tokens', 'staged', 'chunks']) database.createObjectStore(name)
  },
]

export interface Shelf extends AccountShelf {
  /** Made once for this browser. */
  guestSecret: string
  /** By account id. */
  tokens: ReadonlyMap<string, string>
  close(): void
}

export interface ShelfListener {
  signedOut(accountId: string): void
  trouble(what: string, error: unknown): void
}

/** The accounts in this browser: their list, their tokens, and a cache for each. */
export async function openShelf(
  name: string,
  lease: Lease,
  listener: ShelfListener,
): Promise<Shelf> {
  const database = await openDatabase(name, MIGRATIONS, lease)
  const { reader } = database
  const put = (store: string, key: string, value: unknown): Promise<void> =>
    database.write([store], true, async (transaction) => {
      const kept = transaction.objectStore(store)
      await (value === null ? kept.delete(key) : kept.put(value, key))
    })

  let records = ((await reader.get('facts', 'accounts')) ?? []) as AccountRecord[]
  let guestSecret = (await reader.get('facts', 'guest_secret')) as string | undefined
  if (!guestSecret) {
    guestSecret = crypto.randomUUID() + crypto.randomUUID()
    await put('facts', 'guest_secret', guestSecret)
  }
  const tokens = new Map<string, string>()
  for (const { id } of records) {
    const token = (await reader.get('tokens', id)) as string | undefined
    if (token) tokens.set(id, token)
  }

  return {
    guestSecret,
    tokens,
    readRecords: () => records,
    writeRecords(now) {
      records = now
      put('facts', 'accounts', now).catch((error: unknown) =>
        listener.trouble('The accounts could not be saved', error),
      )
    },
    readToken: (id) => Promise.resolve(tokens.get(id) ?? null),
    writeToken(id, token) {
      if (token) tokens.set(id, token)
      else if (tokens.delete(id)) listener.signedOut(id)
      return put('tokens', id, token)
    },
    openStorage: (id) => openCache(`${name}/${id}`, lease),
    openStaging: (id) => openStaging(database, id),
    async deleteStorage(id) {
      await dropStaged(database, id)
      await deleteDB(`${name}/${id}`)
    },
    close: () => reader.close(),
  }
}
