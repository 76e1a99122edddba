import { ParlorError } from '../../../protocol/errors'
import type { Limits } from '../../../protocol/limits'
import type { Actor } from '../../dispatch/actor'
import { reads, writes } from '../../dispatch/handler'
import { findJoined, signedIn, type Rule } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import type { Db, FileRow } from '../../store/tables'
import { isExport } from '../account/exports'
import { discardFiles, findFile, noSuchFile, requirePicture, requireUnused, toFile } from './files'
import { admitUpload } from './uploaders'

async function mayRead(db: Db, actor: Actor, row: FileRow): Promise<boolean> {
  if (actor.confined_to) return false
  if (actor.scope && (await isExport(db, row.id))) return false
  if (row.holder_id === null) return row.owner_id === actor.id
  return row.channel_id === null || (await findJoined(db, actor, row.channel_id)) !== null
}

const fileReaders: Rule<{ file_id: string }, { row: FileRow }> = {
  public: false,
  async grant(db, actor, { file_id }) {
    const row = await findFile(db, file_id)
    if (!row || !(await mayRead(db, actor, row))) throw noSuchFile()
    return { row }
  },
}

async function usageOf(db: Db, userId: string): Promise<{ bytes: number; unused: number }> {
  const { bytes, all, used } = await db
    .selectFrom('files')
    .select(({ fn }) => [
      fn.sum('size').as('bytes'),
      fn.countAll().as('all'),
      fn.count('holder_id').as('used'),
    ])
    .where('owner_id', '=', userId)
    .where('id', 'not in', db.selectFrom('exports').select('file_id'))
    .executeTakeFirstOrThrow()
  return { bytes: Number(bytes), unused: Number(all) - Number(used) }
}

async function checkRoom(db: Db, userId: string, size: number, limits: Limits): Promise<void> {
  const megabytes = (bytes: number): string => `${(bytes / 1e6).toLocaleString('en')} MB`
  if (size > limits.upload_bytes) {
    throw new ParlorError(
      'limit_exceeded',
      `A file can be at most ${megabytes(limits.upload_bytes)}.`,
      { field: 'size', limit: 'upload_bytes' },
    )
  }
  const { bytes, unused } = await usageOf(db, userId)
  if (bytes + size > limits.quota_bytes) {
    throw new ParlorError(
      'limit_exceeded',
      `Your files can take at most ${megabytes(limits.quota_bytes)} on this server. Delete some messages with files first.`,
      { limit: 'quota_bytes' },
    )
  }
  if (unused >= limits.unused_files) {
    throw new ParlorError(
      'limit_exceeded',
      `You can have at most ${limits.unused_files} uploads that are not sent yet. Send or delete some first.`,
      { limit: 'unused_files' },
    )
  }
}

export const fileHandlers = [
  writes('file.create', signedIn, async (request) => {
    const { db, now, actor, params, services } = request
    const { size, ...description } = params
    await admitUpload(request, actor, params)
    await checkRoom(db, actor.id, size, services.limits)
    if (params.preview_id) {
      const preview = await requireUnused(db, actor.id, params.preview_id, 'preview_id')
      if (!params.sealed) requirePicture(toFile(preview), 'preview_id')
    }
    const row: FileRow = {
      id: newId(),
      owner_id: actor.id,
      size,
      created_at: now,
      complete: 0,
      holder_id: null,
      channel_id: null,
      description: JSON.stringify(description),
    }
    await db.insertInto('files').values(row).execute()
    return { file: toFile(row) }
  }),

  reads('file.get', fileReaders, ({ row }) =>
    Promise.resolve({ file: toFile(row), complete: row.complete === 1 }),
  ),

  writes('file.delete', signedIn, async (request) => {
    const { db, actor, params } = request
    const { id, preview_id } = toFile(await requireUnused(db, actor.id, params.file_id, 'file_id'))
    await discardFiles(request, { id, holder_id: null })
    if (preview_id) await discardFiles(request, { id: preview_id, holder_id: null })
    return {}
  }),

  reads('file.usage', signedIn, async ({ db, actor, services }) => ({
    used_bytes: (await usageOf(db, actor.id)).bytes,
    quota_bytes: services.limits.quota_bytes,
  })),
]
