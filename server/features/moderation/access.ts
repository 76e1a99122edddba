import { ParlorError } from '../../../protocol/errors'
import type { Permission } from '../../../protocol/text/permissions'
import { allows, requireAbove, requirePermission, type Actor } from '../../dispatch/actor'
import type { Rule } from '../../dispatch/permissions'
import type { Db, UserRow } from '../../store/tables'
import { requireUser } from '../users/users'

export async function requireLiving(db: Db, id: string): Promise<UserRow> {
  const user = await requireUser(db, id)
  if (!user.deleted) return user
  throw new ParlorError('not_found', 'That account has been deleted.', { field: 'user_id' })
}

/** Whoever has one of these permissions, and outranks the person who is named. */
export function superiorsWho(
  first: Permission,
  ...others: Permission[]
): Rule<{ user_id: string }, { actor: Actor; user: UserRow }> {
  return {
    public: false,
    covered: true,
    async grant(db, actor, { user_id }) {
      if (!others.some((permission) => allows(actor, permission))) requirePermission(actor, first)
      const user = await requireLiving(db, user_id)
      requireAbove(actor, user)
      return { actor, user }
    },
  }
}
