import { existsSync, statSync } from 'node:fs'
import { copyFile, link, mkdtemp, rename, rm, stat } from 'node:fs/promises'
import { basename, dirname, join, relative, resolve, sep } from 'node:path'
import { ParlorError } from '../../protocol/errors'
import { BACKUP_EXTENSION, DATABASE_FILE, type ArchiveSummary } from '../../protocol/hosting'
import { describeFault } from '../faults'
import { syncFile, syncFolder } from '../store/durable'
import { requireData } from '../store/folder'
import { treatmentOf } from '../store/layout'
import { settleFolder } from '../store/open'
import { isIntact, snapshot } from '../store/snapshot'
import { contents } from './contents'
import { describeDatabase, summarize } from './manifest'
import { writeArchive, type Member } from './write-archive'

function alreadyThere(file: string): ParlorError {
  return new ParlorError('conflict', `${file} already exists. Choose another name, or remove it.`)
}

async function copyDatabase(source: string, copy: string): Promise<void> {
  await snapshot(source, copy).catch((error: unknown) => {
    throw new Error(`copying ${source} failed (${describeFault(error)})`)
  })
  if (!isIntact(copy)) throw new Error(`${source} is damaged. Restore an earlier backup`)
}

/**
 * Not checked: SQLite's check would run the user's own expressions, which may fail or never end.
 * And one user's damaged file must not leave everyone without a backup, so it goes in as it is.
 */
async function copyUserDatabase(source: string, copy: string): Promise<void> {
  await snapshot(source, copy).catch((error: unknown) => {
    if (/malformed|not a database|is damaged/.test(describeFault(error)))
      return copyFile(source, copy)
    throw new Error(`copying ${source} failed (${describeFault(error)})`)
  })
}

/** Listed after the main database was copied, so every upload that it names has been written. */
async function* members(data: string, copy: string): AsyncGenerator<Member> {
  yield { path: DATABASE_FILE, source: copy }
  for await (const path of contents(data)) {
    if (path === DATABASE_FILE) continue
    const source = join(data, path)
    const treatment = treatmentOf(path)
    if (treatment === 'file') {
      yield { path, source }
      continue
    }
    try {
      // The previous copy has been read by the time the next member is asked for.
      await (treatment === 'database' ? copyDatabase : copyUserDatabase)(source, copy)
    } catch (error) {
      if (existsSync(source)) throw error
      continue
    }
    yield { path, source: copy }
  }
}

/** A link fails if the name was taken meanwhile, where a rename would replace that file. */
async function publishNew(draft: string, file: string): Promise<void> {
  try {
    await link(draft, file)
  } catch {
    if (existsSync(file)) throw alreadyThere(file)
    // Memory sticks and some network drives have no links.
    await rename(draft, file)
  }
}

async function build(data: string, file: string, overwrite: boolean): Promise<ArchiveSummary> {
  // Beside the target, as the system's temporary folder may be small, or held in memory.
  const made = await mkdtemp(join(dirname(file), `.${basename(file).slice(0, 50)}-`))
  const scratch = `${made}.tmp`
  await rename(made, scratch)
  try {
    const [copy, draft] = [join(scratch, 'database'), join(scratch, 'archive')]
    const now = Date.now()
    await copyDatabase(join(data, DATABASE_FILE), copy)
    const manifest = describeDatabase(copy, now)
    await writeArchive(draft, manifest, members(data, copy))
    await syncFile(draft)
    await (overwrite ? rename(draft, file) : publishNew(draft, file))
    await syncFolder(dirname(file))
    return summarize(manifest, (await stat(file)).size)
  } finally {
    await rm(scratch, { recursive: true, force: true })
  }
}

/** Writes a backup of a data folder, which a server may be using. */
export async function createBackup(
  data: string,
  file: string,
  { overwrite = false } = {},
): Promise<ArchiveSummary> {
  await settleFolder(data)
  requireData(data)
  if (!overwrite && existsSync(file)) throw alreadyThere(file)
  const inside = resolve(file).startsWith(resolve(data) + sep)
  if (inside && treatmentOf(relative(data, file).replaceAll(sep, '/')) !== 'omit') {
    throw new ParlorError(
      'invalid_request',
      `${file} would become part of the server’s data. Save the backup outside ${data}, or at its top with a name that ends in .${BACKUP_EXTENSION}.`,
    )
  }
  try {
    if (!statSync(dirname(file), { throwIfNoEntry: false })) {
      throw new Error(`there is no folder ${dirname(file)}`)
    }
    return await build(data, file, overwrite)
  } catch (error) {
    if (error instanceof ParlorError) throw error
    throw new ParlorError(
      'unavailable',
      `Cannot back up ${data} to ${file}: ${describeFault(error)}.`,
    )
  }
}
