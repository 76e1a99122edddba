import { sql } from 'kysely'
import type { ParsedParams, Reply } from '../../../protocol/contract'
import type { Member } from '../../../protocol/moderation'
import { foldLoosely } from '../../../protocol/text/fold'
import { sanctionOf } from '../../dispatch/actor'
import type { Unit } from '../../store/store'
import type { Db, UserRow } from '../../store/tables'
import { toUser } from '../users/users'

export async function toMembers(db: Db, users: UserRow[]): Promise<Member[]> {
  if (users.length === 0) return []
  const ids = users.map(({ id }) => id)
  const sightings = await db
    .selectFrom('devices')
    .select(({ fn }) => ['user_id', fn.max('last_seen_at').as('at')])
    .where('user_id', 'in', ids)
    .where('last_seen_at', '>', 0)
    .groupBy('user_id')
    .execute()
  const seen = new Map(sightings.map(({ user_id, at }) => [user_id, Number(at)]))
  return users.map((user) => ({
    ...toUser(user),
    sanction: sanctionOf(user),
    last_seen_at: seen.get(user.id) ?? null,
  }))
}

export async function listMembers(
  { db, now }: Unit,
  { query, only, after = '', limit }: ParsedParams<'member.list'>,
): Promise<Reply<'member.list'>> {
  const wanted = foldLoosely(query).replace(/[!%_]/g, '!$&')
  let found = db
    .selectFrom('users')
    .selectAll()
    .where('deleted', '=', 0)
    .where('username_key', '>', after)
    .where(sql<boolean>`search_key like ${`%${wanted}%`} escape '!'`)
  if (only === 'silenced' || only === 'banned') {
    // An audience is listed here alone, or nobody could lift what was imposed on one of them.
    found = found
      .where('sanction', '=', only)
      .where((row) => row('sanction_until', 'is', null).or('sanction_until', '>', now))
  } else {
    found = found.where('confined_to', 'is', null)
    if (only === 'guests') found = found.where('role', '=', 'guest')
  }
  const rows = await found
    .orderBy('username_key')
    .limit(limit + 1)
    .execute()
  const page = rows.slice(0, limit)
  return {
    members: await toMembers(db, page),
    next: rows.length > limit ? page.at(-1)!.username_key : null,
  }
}
