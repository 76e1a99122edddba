import { readdir, rename, rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { ParlorError } from '../../../protocol/errors'
import { DATABASE_FILE } from '../../../protocol/hosting'
import { describeFault } from '../../faults'
import { syncFile, syncFolder } from '../durable'
import { handOver, privateFolder } from '../folder'
import { BACKUPS_FOLDER } from '../layout'
import { snapshot } from '../snapshot'

const KEPT_COPIES = 3

async function dropOldest(backups: string, newest: string): Promise<void> {
  const others: { file: string; time: number }[] = []
  for (const name of await readdir(backups)) {
    const file = join(backups, name)
    if (!/^before-migration-\d+\.db$/.test(name) || file === newest) continue
    others.push({ file, time: (await stat(file)).mtimeMs })
  }
  others.sort((a, b) => b.time - a.time)
  for (const { file } of others.slice(KEPT_COPIES - 1)) await rm(file)
}

/** Named by number alone, so that a migration that fails at every start pushes no copy out. */
export async function copyBeforeMigration(folder: string, number: number): Promise<void> {
  const backups = join(folder, BACKUPS_FOLDER)
  const copy = join(backups, `before-migration-${number}.db`)
  const draft = `${copy}.tmp`
  try {
    privateFolder(folder, BACKUPS_FOLDER)
    await snapshot(join(folder, DATABASE_FILE), draft)
    handOver(draft)
    await syncFile(draft)
    await rename(draft, copy)
    await syncFolder(backups)
    await dropOldest(backups, copy)
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined)
    throw new ParlorError(
      'unavailable',
      `The database needs an update, but cannot be copied to ${backups} first: ${describeFault(error)}. The data is as it was.`,
    )
  }
}
