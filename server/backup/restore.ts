import { access, constants, lstat, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { ParlorError } from '../../protocol/errors'
import type { ArchiveSummary } from '../../protocol/hosting'
import { describeFault } from '../faults'
import { lockFolder } from '../store/folder'
import { beginStaging, currentEntries, decideSwap, discardStaging, finishSwap } from '../store/swap'
import { readArchive } from './read-archive'
import { cannotRestore, requireRoom, unpack } from './unpack'

export interface Restored {
  archive: ArchiveSummary
  /** Where the folder's earlier data is now, if it had any. */
  aside: string | null
}

/** Once the exchange is decided there is no way back, so what would stop it is looked for first. */
async function requireMovable(data: string, names: string[]): Promise<void> {
  const { dev } = await stat(data)
  for (const name of names) {
    const path = join(data, name)
    const stats = await lstat(path)
    if (!stats.isDirectory()) continue
    if (stats.dev !== dev) throw new Error(`${path} is a mount point. Unmount it first`)
    await access(path, constants.W_OK)
  }
}

async function stage(
  file: string,
  data: string,
  bytes: number,
  force: boolean,
): Promise<ArchiveSummary> {
  try {
    await finishSwap(data)
    const entries = await currentEntries(data)
    if (entries.length > 0 && !force) {
      throw new ParlorError(
        'conflict',
        `${data} already holds data. Choose an empty folder, or add --force to put that data aside.`,
      )
    }
    await requireMovable(data, entries)
    const target = await beginStaging(data)
    await requireRoom(target, bytes)
    const archive = await unpack(file, target)
    await decideSwap(data)
    return archive
  } catch (error) {
    await discardStaging(data)
    throw cannotRestore(file, error)
  }
}

export async function restoreBackup(
  file: string,
  data: string,
  { force = false } = {},
): Promise<Restored> {
  // A first reading writes nothing, so that a bad archive does not even make the folder.
  let bytes = 0
  await readArchive(file, async (_path, _size, body) => {
    for await (const chunk of body) bytes += chunk.length
  })

  const release = lockFolder(data, `A Parlor server is using ${data}. Stop it, then restore.`)
  try {
    const archive = await stage(file, data, bytes, force)
    const aside = await finishSwap(data).catch((error: unknown) => {
      throw new ParlorError(
        'unavailable',
        `The backup is unpacked in ${data}, but could not be moved into place: ${describeFault(error)}. Mend that and start the server, which finishes the restore.`,
      )
    })
    return { archive, aside }
  } finally {
    release()
  }
}
