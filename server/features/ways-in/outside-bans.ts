import { sanctionOf } from '../../dispatch/actor'
import { sanctioned } from '../../dispatch/refusals'
import { digest } from '../../secrets'
import type { Unit } from '../../store/store'
import type { UserRow } from '../../store/tables'

/** Call it before an account is deleted, or its holder could come back at once as a new member. */
export async function keepBan({ db, now }: Unit, user: UserRow): Promise<void> {
  const sanction = sanctionOf(user, now)
  if (sanction?.kind !== 'banned') return
  await db.deleteFrom('outside_bans').where('until', '<=', now).execute()
  const { until } = sanction
  const linked = db.selectFrom('identities').selectAll().where('user_id', '=', user.id)
  for (const { way_id, subject } of await linked.execute()) {
    const ban = { way_id, subject_hash: digest(way_id, subject), until }
    await db.insertInto('outside_bans').values(ban).execute()
  }
}

export async function refuseKeptBan(
  { db, now }: Unit,
  way_id: string,
  subject: string,
): Promise<void> {
  const ban = await db
    .selectFrom('outside_bans')
    .select('until')
    .where((row) => row.and({ way_id, subject_hash: digest(way_id, subject) }))
    .executeTakeFirst()
  if (ban && (ban.until ?? Infinity) > now)
    throw sanctioned({ kind: 'banned', reason: '', until: ban.until })
}
