import { statfs } from 'node:fs/promises'
import { sql } from 'kysely'
import type { Db } from './tables'

/** How large the database is, and where it lies. */
export async function footprintOf(db: Db): Promise<{ bytes: number; file: string }> {
  const { rows } = await sql<{ bytes: number; file: string }>`
    select page_count * page_size as bytes, file
    from pragma_page_count(), pragma_page_size(), pragma_database_list() where name = 'main'
  `.execute(db)
  return rows[0]!
}

/** Null if the system does not say. */
export function freeBytesAt(file: string): Promise<number | null> {
  return statfs(file).then(
    ({ bavail, bsize }) => bavail * bsize,
    () => null,
  )
}
