import type { Staging } from '../../client/staging'
import { startingWith, type Database } from './database'

/** The tab that is attaching a file may outlive the one that leads, so its files are not strays yet. */
const STRAY_AFTER_MS = 24 * 60 * 60_000

interface Staged {
  size: number
  touched_at: number
}

/** One account's uploads-to-be, in chunks: not every browser can keep a `Blob` in a private window. */
export function openStaging(database: Database, accountId: string): Staging {
  const { reader } = database

  /** Resolves to the size afterwards. */
  function add(id: string, chunk: Uint8Array, durable: boolean): Promise<number> {
    return database.write(['staged', 'chunks'], durable, async (transaction) => {
      const staged = transaction.objectStore('staged')
      const before = ((await staged.get([accountId, id])) as Staged | undefined)?.size ?? 0
      if (chunk.length > 0) {
        await transaction.objectStore('chunks').put(chunk, [accountId, id, before])
      }
      const size = before + chunk.length
      await staged.put({ size, touched_at: Date.now() } satisfies Staged, [accountId, id])
      return size
    })
  }

  return {
    append: (id, chunk) => add(id, chunk, false),
    seal: (id) => add(id, new Uint8Array(), true),
    async *read(id) {
      const { size } = (await reader.get('staged', [accountId, id])) as Staged
      for (let at = 0; at < size;) {
        const chunk = (await reader.get('chunks', [accountId, id, at])) as Uint8Array | undefined
        if (!chunk) throw new Error('A part of the file is missing.')
        at += chunk.length
        yield chunk
      }
    },
    remove: (id) => dropStaged(database, accountId, id),
    async list() {
      const { store } = reader.transaction('staged')
      const [keys, files] = await Promise.all([
        store.getAllKeys(startingWith(accountId)) as Promise<[string, string][]>,
        store.getAll(startingWith(accountId)) as Promise<Staged[]>,
      ])
      return keys
        .filter((_key, index) => Date.now() - files[index]!.touched_at > STRAY_AFTER_MS)
        .map(([, id]) => id)
    },
  }
}

/** Of an account, or of one upload of it. */
export function dropStaged(database: Database, ...whose: string[]): Promise<void> {
  return database.write(['staged', 'chunks'], false, async (transaction) => {
    await transaction.objectStore('staged').delete(startingWith(...whose))
    await transaction.objectStore('chunks').delete(startingWith(...whose))
  })
}
