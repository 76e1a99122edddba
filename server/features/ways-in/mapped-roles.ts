import { readRoles } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import type { IdentityRow } from '../../store/tables-sign-in'
import { reconsidering } from '../roles/reconsider'
import { changeUser, requireUser } from '../users/users'

/** No mapping gives or takes these. Mapping to `member` only lets someone in. */
const FIXED = ['owner', 'member', 'guest']

const list = (json: string): string[] => JSON.parse(json) as string[]

/** Makes `wanted` the roles that this identity gives. Those given in any other way stay. */
export async function giveMappedRoles(
  work: Work,
  { way_id, user_id }: Pick<IdentityRow, 'way_id' | 'user_id'>,
  wanted: string[],
): Promise<void> {
  const { db } = work
  const user = await requireUser(db, user_id)
  const identities = await db
    .selectFrom('identities')
    .selectAll()
    .where('user_id', '=', user_id)
    .execute()
  const mapped = identities.flatMap((one) => list(one.role_ids))
  const elsewhere = identities.flatMap((one) => (one.way_id === way_id ? [] : list(one.role_ids)))

  const held = [...list(user.role_ids), ...(user.role === 'admin' ? ['admin'] : [])]
  const byHand = held.filter((id) => !mapped.includes(id))
  const given = (await readRoles(db))
    .map(({ id }) => id)
    .filter((id) => wanted.includes(id) && !FIXED.includes(id) && !byHand.includes(id))
  await db
    .updateTable('identities')
    .set({ role_ids: JSON.stringify(given) })
    .where((row) => row.and({ way_id, user_id }))
    .execute()

  const all = new Set([...byHand, ...held.filter((id) => elsewhere.includes(id)), ...given])
  const admin = all.delete('admin')
  const role = user.role === 'owner' ? 'owner' : admin ? 'admin' : 'member'
  const role_ids = JSON.stringify([...all].sort())
  if (role === user.role && role_ids === user.role_ids) return
  await reconsidering(work, { userIds: [user_id] }, () =>
    changeUser(work, user, { role, role_ids }),
  )
}
