import { backup } from '@photostructure/sqlite'
import { writeFile } from 'node:fs/promises'
import { withDatabase, openToRead } from './sqlite'

/** A copy made in several steps starts over at each write, and on a busy server never ends. */
const ALL_PAGES = 2 ** 31 - 1

/** Copies a database as of one moment into a single private file, while others write to it. */
export async function snapshot(source: string, target: string): Promise<void> {
  await writeFile(target, '', { mode: 0o600 })
  const database = openToRead(source)
  try {
    await backup(database, target, { rate: ALL_PAGES })
  } finally {
    database.close()
  }
  withDatabase(target, (copy) => copy.exec('pragma journal_mode = delete'))
}

export function isIntact(file: string): boolean {
  try {
    return withDatabase(file, (database) => {
      const row = database.prepare('pragma integrity_check(1)').get() as Record<string, unknown>
      return row.integrity_check === 'ok'
    })
  } catch {
    return false
  }
}
