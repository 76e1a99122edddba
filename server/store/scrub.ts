import type { DatabaseSync } from '@photostructure/sqlite'

type Database = InstanceType<typeof DatabaseSync>

/** Nothing else runs during a rewrite, so a larger database goes without. */
const REWRITTEN_UP_TO_BYTES = 32_000_000
const REST_MS = 3000
/** Rewrites get at most one part in this many of the server's time. */
const REST_FACTOR = 100

function emptyLog(database: Database): boolean {
  return (database.prepare('pragma wal_checkpoint(truncate)').get() as { busy: number }).busy === 0
}

function sizeOf(database: Database): number {
  const query = 'select page_count * page_size as bytes from pragma_page_count, pragma_page_size'
  return (database.prepare(query).get() as { bytes: number }).bytes
}

/**
 * `secure_delete` overwrites a row, which leaves two kinds of copy: those in the log, and now and
 * then one in the unused part of a page from which SQLite once moved the row. Only rewriting the
 * database reaches that. The function returns false if it has to be called again later.
 */
export function scrubber(database: Database, busyWaitMs: number): () => boolean {
  let restUntil = performance.now() + REST_MS
  return () => {
    try {
      // A reader in another process, such as a backup, is not waited for.
      database.exec('pragma busy_timeout = 0')
      if (!emptyLog(database)) return false
      if (sizeOf(database) > REWRITTEN_UP_TO_BYTES) return true
      const started = performance.now()
      if (started < restUntil) return false
      try {
        database.exec('pragma temp_store = memory; vacuum')
      } finally {
        restUntil = started + REST_MS + (performance.now() - started) * REST_FACTOR
        database.exec('pragma temp_store = default')
      }
      return emptyLog(database)
    } catch {
      return false
    } finally {
      database.exec(`pragma busy_timeout = ${busyWaitMs}`)
    }
  }
}
