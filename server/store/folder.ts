import { DatabaseSync } from '@photostructure/sqlite'
import { chmodSync, closeSync, existsSync, mkdirSync, openSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { ParlorError } from '../../protocol/errors'
import { describeFault } from '../faults'
import { resultCode, SQLITE_BUSY } from './sqlite'

const LOCK_FILE = 'serve.lock'

/** Makes the folder and an empty file in it. SQLite gives its side files the same mode. */
export function privateFile(folder: string, name: string): string {
  const file = join(folder, name)
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    // A folder that already holds something else is not ours to close.
    if (readdirSync(folder).length === 0) chmodSync(folder, 0o700)
    // Closing any descriptor of a file drops this process's locks on it, so only open a new one.
    if (!existsSync(file)) closeSync(openSync(file, 'a', 0o600))
    chmodSync(file, 0o600)
  } catch (error) {
    throw new ParlorError(
      'unavailable',
      `Cannot use ${folder} as the data folder: ${describeFault(error)}.`,
    )
  }
  return file
}

/** The system holds the lock, so it ends with the process however that ends. Returns the release. */
export function lockFolder(folder: string): () => void {
  const lock = new DatabaseSync(privateFile(folder, LOCK_FILE), { timeout: 0 })
  try {
    lock.exec('pragma journal_mode = memory; begin exclusive')
  } catch (error) {
    lock.close()
    if (resultCode(error) !== SQLITE_BUSY) throw error
    throw new ParlorError(
      'conflict',
      `Another Parlor server is already using ${folder}. Stop it, or choose another data folder.`,
    )
  }
  return () => lock.close()
}
