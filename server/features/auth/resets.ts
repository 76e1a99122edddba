import { ParlorError } from '../../../protocol/errors'
import type { Limits } from '../../../protocol/limits'
import { digest, newSecret } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db, ResetRow, UserRow } from '../../store/tables'

export interface ResetTicket {
  code: string
  expires_at: number
}

/** A person has at most one reset of each kind: a new one ends the one before. */
export async function saveReset(db: Db, reset: ResetRow): Promise<void> {
  await db
    .insertInto('resets')
    .values(reset)
    .onConflict((conflict) => conflict.columns(['user_id', 'kind']).doUpdateSet(reset))
    .execute()
}

export async function issueResetTicket(
  { db, now }: Unit,
  { id: user_id, role, deleted, bot }: UserRow,
  limits: Limits,
): Promise<ResetTicket> {
  if (deleted || role === 'guest') {
    throw new ParlorError('conflict', 'A guest or a deleted account has no password to reset.')
  }
  if (bot) throw new ParlorError('conflict', 'A bot has no password. Make it a token instead.')
  const code = newSecret()
  const expires_at = now + limits.reset_link_lifetime_ms
  const code_hash = digest(code)
  await saveReset(db, { user_id, kind: 'link', code_hash, tries: 0, sent_at: now, expires_at })
  return { code, expires_at }
}

/** The id of the person whom a reset link is for. */
export async function requireResetTicket({ db, now }: Unit, code: string): Promise<string> {
  const reset = await db
    .selectFrom('resets')
    .select('user_id')
    .where('kind', '=', 'link')
    .where('code_hash', '=', digest(code.toLowerCase()))
    .where('expires_at', '>', now)
    .executeTakeFirst()
  if (reset) return reset.user_id
  throw new ParlorError(
    'code_expired',
    'This reset link was used, has expired or is incomplete. Ask the owner for a new one.',
    { field: 'code' },
  )
}

export function findMailedReset(db: Db, userId: string): Promise<ResetRow | undefined> {
  return db
    .selectFrom('resets')
    .selectAll()
    .where('user_id', '=', userId)
    .where('kind', '=', 'mail')
    .executeTakeFirst()
}
