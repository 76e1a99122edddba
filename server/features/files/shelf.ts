import { rmSync } from 'node:fs'
import { mkdir, open, readdir, rename, rm, statfs, type FileHandle } from 'node:fs/promises'
import { join } from 'node:path'
import { ParlorError } from '../../../protocol/errors'
import { describeFault, faultCode } from '../../faults'
import type { Log } from '../../log'
import { syncFolder } from '../../store/durable'
import { UPLOADS_FOLDER } from '../../store/layout'

/** Backups skip a name with this ending. */
const PARTIAL = '.part'
/** Left free, so that uploads cannot take the room that messages need. */
const SPARE_BYTES = 50_000_000
const OURS = /^([\da-z]{9}[\da-f]{16})(\.part)?$/
const FULL = 'The server’s disk is full. Its host needs to free some space.'

function explain(error: unknown): unknown {
  if (!(error instanceof Error) || !('syscall' in error)) return error
  if (['ENOSPC', 'EDQUOT'].includes(faultCode(error))) return new ParlorError('unavailable', FULL)
  return new ParlorError(
    'unavailable',
    `The server could not store the file: ${describeFault(error)}.`,
  )
}

/** The bytes of uploads, each under its id. A file is written once, and appears only when whole. */
export class Shelf {
  private readonly folder: string
  private readonly writing = new Set<string>()

  constructor(
    private readonly data: string,
    private readonly log: Log,
  ) {
    this.folder = join(data, UPLOADS_FOLDER)
  }

  /** Resolves once the file is on the disk. One id must not be put twice at once. */
  async put(id: string, size: number, chunks: AsyncIterable<Buffer>): Promise<void> {
    const partial = join(this.folder, id + PARTIAL)
    this.writing.add(id)
    try {
      if (await mkdir(this.folder, { recursive: true, mode: 0o700 })) await syncFolder(this.data)
      const { bavail, bsize } = await statfs(this.folder)
      if (bavail * bsize < size + SPARE_BYTES) throw new ParlorError('unavailable', FULL)
      const handle = await open(partial, 'w', 0o600)
      try {
        for await (const chunk of chunks) await handle.appendFile(chunk)
        await handle.sync()
      } finally {
        await handle.close()
      }
      await rename(partial, join(this.folder, id))
      await syncFolder(this.folder)
    } catch (error) {
      await rm(partial, { force: true }).catch(() => undefined)
      throw explain(error)
    } finally {
      this.writing.delete(id)
    }
  }

  async open(id: string): Promise<FileHandle> {
    return open(join(this.folder, id), 'r').catch((error: unknown) => {
      if (faultCode(error) !== 'ENOENT') throw error
      throw new ParlorError('not_found', 'That file is no longer on the server.')
    })
  }

  /** What cannot be removed now is an orphan, which a later sweep takes. */
  remove(id: string): void {
    try {
      rmSync(join(this.folder, id), { force: true })
      if (!this.writing.has(id)) rmSync(join(this.folder, id + PARTIAL), { force: true })
    } catch (error) {
      this.log.warn({ err: error }, 'Could not remove a deleted file')
    }
  }

  /** Whole or partial. Whatever else someone has put in the folder is left out. */
  async ids(): Promise<string[]> {
    const names = await readdir(this.folder).catch((error: unknown) => {
      if (faultCode(error) === 'ENOENT') return []
      throw error
    })
    return names.flatMap((name) => OURS.exec(name)?.[1] ?? [])
  }
}
