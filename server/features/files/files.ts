import { ParlorError } from '../../../protocol/errors'
import type { StoredFile } from '../../../protocol/files'
import { kindOfFile } from '../../../protocol/text/file-kinds'
import type { Work } from '../../dispatch/handler'
import type { Db, FileRow } from '../../store/tables'
import { isExport } from '../account/exports'

interface Use {
  holder_id: string
  channel_id: string | null
}

export function toFile({ id, size, description }: FileRow): StoredFile {
  return { ...(JSON.parse(description) as Omit<StoredFile, 'id' | 'size'>), id, size }
}

export function findFile(db: Db, id: string): Promise<FileRow | undefined> {
  return db.selectFrom('files').selectAll().where('id', '=', id).executeTakeFirst()
}

export function noSuchFile(field = 'file_id'): ParlorError {
  return new ParlorError('not_found', 'That file does not exist, or is not for you to see.', {
    field,
  })
}

export async function requireUnused(
  db: Db,
  ownerId: string,
  id: string,
  field: string,
): Promise<FileRow> {
  const row = await findFile(db, id)
  if (row?.owner_id !== ownerId) throw noSuchFile(field)
  if (row.holder_id === null) return row
  throw new ParlorError('conflict', 'That file is already in use.', { field })
}

export function requirePicture({ type }: StoredFile, field: string): void {
  if (kindOfFile(type) === 'image') return
  throw new ParlorError(
    'invalid_request',
    'A picture must be a PNG, JPEG, GIF, WebP, AVIF or BMP image.',
    { field },
  )
}

/** Gives uploads, and their previews, to a message or a picture. */
export async function attachFiles(
  db: Db,
  ownerId: string,
  ids: string[],
  use: Use,
  field = 'file_ids',
): Promise<StoredFile[]> {
  const whole = async (id: string): Promise<StoredFile> => {
    const row = await requireUnused(db, ownerId, id, field)
    if (await isExport(db, id)) {
      throw new ParlorError('conflict', 'An export of your data can only be downloaded.', { field })
    }
    if (row.complete) return toFile(row)
    throw new ParlorError('conflict', 'That file has not been uploaded completely.', { field })
  }
  const files: StoredFile[] = []
  for (const id of new Set(ids)) files.push(await whole(id))
  const previewIds = files.flatMap(({ preview_id }) => preview_id ?? [])
  for (const id of previewIds) await whole(id)
  await db
    .updateTable('files')
    .set(use)
    .where('id', 'in', [...ids, ...previewIds])
    .execute()
  return files
}

/** What `spared` holds is kept. */
export async function discardFiles(
  { db, services, afterCommit, scrub }: Work,
  which: { holder_id: string } | { channel_id: string } | { id: string; holder_id: null },
  spared?: string,
): Promise<void> {
  const gone = await db
    .deleteFrom('files')
    .where((row) => row.and(which))
    .$if(spared !== undefined, (query) => query.where('holder_id', '!=', spared!))
    .returning('id')
    .execute()
  if (gone.length > 0) scrub()
  afterCommit(() => gone.forEach(({ id }) => services.shelf.remove(id)))
}

/** Deletes the picture that a profile or a group had. */
export async function replacePicture(
  work: Work,
  ownerId: string,
  id: string | null,
  use: Use,
): Promise<void> {
  await discardFiles(work, { holder_id: use.holder_id })
  if (id === null) return
  const field = 'picture_id'
  const most = work.services.limits.picture_bytes
  for (const file of await attachFiles(work.db, ownerId, [id], use, field)) {
    requirePicture(file, field)
    if (file.size <= most) continue
    throw new ParlorError('limit_exceeded', `A picture can be at most ${most / 1e6} MB.`, {
      field,
      limit: 'picture_bytes',
    })
  }
}
