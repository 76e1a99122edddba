import { open, statfs, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { ParlorError } from '../../protocol/errors'
import { DATABASE_FILE, type ArchiveSummary } from '../../protocol/hosting'
import { describeFault } from '../faults'
import { syncFolder } from '../store/durable'
import { handOver, privateFolder } from '../store/folder'
import { treatmentOf } from '../store/layout'
import { isIntact } from '../store/snapshot'
import { damaged, describeDatabase } from './manifest'
import { readArchive } from './read-archive'

/** Left free, so that the restored server can start. */
const SPARE_BYTES = 16 * 1024 * 1024

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 1e6)} MB`

export async function requireRoom(folder: string, bytes: number): Promise<void> {
  const { bavail, bsize, blocks } = await statfs(folder)
  // Some network drives report no size at all.
  if (blocks === 0 || bavail * bsize >= bytes + SPARE_BYTES) return
  throw new Error(
    `it needs ${megabytes(bytes + SPARE_BYTES)} and the disk has ${megabytes(bavail * bsize)} free. Free some space`,
  )
}

export function cannotRestore(file: string, error: unknown): ParlorError {
  if (error instanceof ParlorError) return error
  return new ParlorError(
    'unavailable',
    `Cannot restore ${file}: ${describeFault(error)}. The data is as it was.`,
  )
}

async function writeSynced(file: string, body: AsyncIterable<Buffer>): Promise<void> {
  const handle = await open(file, 'wx', 0o600)
  try {
    await writeFile(handle, body)
    await handle.sync()
  } finally {
    await handle.close()
  }
  handOver(file)
}

function serverIdIn(database: string): string | null {
  try {
    return describeDatabase(database, 0).server_id
  } catch (error) {
    if (error instanceof ParlorError) throw error
    return null
  }
}

/** Unpacks a backup into an empty folder, checks its databases, and syncs it all to the disk. */
export async function unpack(file: string, target: string): Promise<ArchiveSummary> {
  const folders = new Set([target])
  const summary = await readArchive(file, async (path, size, body) => {
    try {
      await requireRoom(target, size)
      let folder = target
      for (const name of path.split('/').slice(0, -1)) {
        folder = privateFolder(folder, name)
        folders.add(folder)
      }
      await writeSynced(join(target, path), body)
    } catch (error) {
      throw cannotRestore(file, error)
    }
    if (treatmentOf(path) === 'database' && !isIntact(join(target, path))) {
      throw damaged(file, `${path} fails SQLite’s integrity check`)
    }
  })
  if (serverIdIn(join(target, DATABASE_FILE)) !== summary.server_id) {
    throw damaged(file, 'its database is not the one that its manifest describes')
  }
  for (const folder of folders) await syncFolder(folder)
  return summary
}
