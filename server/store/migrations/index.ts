import { ParlorError } from '../../../protocol/errors'
import type { Db } from '../tables'
import { firstTables } from './001-first-tables'

/** Append only: a migration's place in the list is its number. */
const migrations: ((db: Db) => Promise<void>)[] = [firstTables]

/** How many migrations a database has had. Throws if a newer Parlor has written to it. */
export async function checkVersion(db: Db): Promise<number> {
  const tables = await db.introspection.getTables()
  if (!tables.some(({ name }) => name === 'migrations')) return 0
  const applied = (await db.selectFrom('migrations').select('number').execute()).map(
    ({ number }) => number,
  )
  const version = Math.max(0, ...applied)
  if (version > migrations.length) {
    throw new ParlorError(
      'unavailable',
      `This data was written by a newer Parlor (database version ${version}; this one knows ${migrations.length}). Update Parlor to use it.`,
    )
  }
  return version
}

export async function migrate(db: Db): Promise<void> {
  const version = await checkVersion(db)
  await db.schema
    .createTable('migrations')
    .ifNotExists()
    .addColumn('number', 'integer', (column) => column.primaryKey())
    .execute()
  for (const [index, migration] of migrations.entries()) {
    if (index < version) continue
    await migration(db)
    await db
      .insertInto('migrations')
      .values({ number: index + 1 })
      .execute()
  }
}
