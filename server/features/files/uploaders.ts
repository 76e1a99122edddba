import type { ParsedParams } from '../../../protocol/contract'
import { kindOfFile } from '../../../protocol/text/file-kinds'
import { allows, requirePermission, type Actor } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import type { Db } from '../../store/tables'
import { discardFiles } from './files'

async function attachesSomewhere(db: Db, actor: Actor): Promise<boolean> {
  if (allows(actor, 'attach')) return true
  const joined = await db
    .selectFrom('members')
    .innerJoin('channels', 'channels.id', 'channel_id')
    .selectAll('channels')
    .where('user_id', '=', actor.id)
    .where('overrides', '!=', '{}')
    .execute()
  return joined.some((channel) => allows(actor, 'attach', channel))
}

/**
 * An upload does not say what it is for. Whoever may attach files nowhere can only want a profile
 * picture, and needs one at a time: so a crowd of guests cannot fill the disk.
 */
export async function admitUpload(
  work: Work,
  actor: Actor,
  { type, size, preview_id }: ParsedParams<'file.create'>,
): Promise<void> {
  const { db, services } = work
  if (await attachesSomewhere(db, actor)) return
  const picture = kindOfFile(type) === 'image' && size <= services.limits.picture_bytes
  requirePermission(actor, picture && !preview_id ? 'edit_profile' : 'attach')
  const earlier = await db
    .selectFrom('files')
    .select('id')
    .where('owner_id', '=', actor.id)
    .where('holder_id', 'is', null)
    .where('id', 'not in', db.selectFrom('exports').select('file_id'))
    .execute()
  for (const { id } of earlier) await discardFiles(work, { id, holder_id: null })
}
