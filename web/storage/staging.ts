import type { Staging } from '../../client/staging'
import { startingWith, type Database } from './database'

/** The tab that is attaching a file may outlive the one that leads, so its files are not strays yet. */
const STRAY_AFTER_MS = 24 * 60 * 60_000
const SLICE_BYTES = 256 * 1024

interface Staged {
  size: number
  touched_at: number
}

const wholes = new WeakMap<Uint8Array, Blob>()

/** The staged file whose reading began with this chunk. A browser can upload only a whole `Blob`. */
export function fileBegunBy(chunk: Uint8Array): Blob | undefined {
  return wholes.get(chunk)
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

  /** A chunk at a time, since the browser moves a large `Blob` out of memory. */
  async function assemble(id: string): Promise<Blob> {
    const { size } = (await reader.get('staged', [accountId, id])) as Staged
    let whole = new Blob()
    while (whole.size < size) {
      const chunk = (await reader.get('chunks', [accountId, id, whole.size])) as
        Uint8Array<ArrayBuffer> | undefined
      if (!chunk) throw new Error('A part of the file is missing.')
      whole = new Blob([whole, chunk])
    }
    return whole
  }

  return {
    append: (id, chunk) => add(id, chunk, false),
    seal: (id) => add(id, new Uint8Array(), true),
    async *read(id) {
      const whole = await assemble(id)
      for (let at = 0; at < whole.size; at += SLICE_BYTES) {
        const chunk = new Uint8Array(await whole.slice(at, at + SLICE_BYTES).arrayBuffer())
        if (at === 0) wholes.set(chunk, whole)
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
