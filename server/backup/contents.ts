import { lstat, readdir, realpath, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { faultCode } from '../faults'
import { treatmentOf } from '../store/layout'
import { isSafePath } from './manifest'

/** Null for a file that the server has deleted in the meantime. */
export function unlessDeleted<Value>(attempt: Promise<Value>): Promise<Value | null> {
  return attempt.catch((error: unknown) => {
    if (faultCode(error) === 'ENOENT') return null
    throw error
  })
}

/** The paths that a backup takes. Links are followed, as uploads may live on another disk. */
export async function* contents(
  folder: string,
  prefix = '',
  ancestors: string[] = [],
): AsyncGenerator<string> {
  const here = await unlessDeleted(realpath(join(folder, prefix)))
  if (here === null || ancestors.includes(here)) return
  for (const name of ((await unlessDeleted(readdir(here))) ?? []).sort()) {
    const path = prefix + name
    if (treatmentOf(path) === 'omit') continue
    const file = join(folder, path)
    const stats = await unlessDeleted(stat(file))
    if (!stats && (await unlessDeleted(lstat(file)))?.isSymbolicLink()) {
      throw new Error(`the link ${file} leads nowhere. Mend or remove it`)
    }
    if (stats?.isDirectory()) yield* contents(folder, `${path}/`, [...ancestors, here])
    if (!stats?.isFile()) continue
    if (!isSafePath(path)) throw new Error(`not every system allows the name ${file}. Rename it`)
    yield path
  }
}
