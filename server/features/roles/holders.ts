import { ParlorError } from '../../../protocol/errors'
import type { Role } from '../../../protocol/roles'
import { BUILT_IN_ROLES } from '../../../protocol/text/default-roles'
import { GATEWAY_ROLE } from '../../../protocol/text/permissions'
import { requireAbove, requireConfirmed, sanctionOf, type Actor } from '../../dispatch/actor'
import { writes } from '../../dispatch/handler'
import { owner, permitted } from '../../dispatch/permissions'
import type { Unit } from '../../store/store'
import type { UserRow } from '../../store/tables'
import { requireWithinMaker } from '../bots/bounds'
import { requirePerson } from '../channels/reach'
import { audit } from '../oversight/audit'
import { changeUser, requireUser, toUser } from '../users/users'
import { reconsidering } from './reconsider'
import { requireHeld, requireHeldInChannels, requireLower, requireRole } from './roles'

const field = 'role_ids'

function roleIdsOf({ role_ids }: UserRow): string[] {
  return JSON.parse(role_ids) as string[]
}

export async function takeFromHolders(unit: Unit, roleId: string): Promise<void> {
  const holders = await unit.db
    .selectFrom('users')
    .selectAll()
    .where('role_ids', 'like', `%"${roleId}"%`)
    .execute()
  for (const user of holders) {
    const role_ids = JSON.stringify(roleIdsOf(user).filter((id) => id !== roleId))
    await changeUser(unit, user, { role_ids })
  }
}

function requireGivable(actor: Actor, user: UserRow, id: string): Role {
  const role = requireRole(actor.roles, id, field)
  if (id !== 'admin' && BUILT_IN_ROLES.includes(id)) {
    throw new ParlorError('invalid_request', `“${role.name}” is not a role that can be given.`, {
      field,
    })
  }
  if (id === 'admin' && user.role === 'guest') {
    throw new ParlorError('invalid_request', 'A guest cannot be an admin.', { field })
  }
  return role
}

function namesOf(roles: Role[]): string {
  return roles.map(({ name }) => name).join(', ')
}

export const holderHandlers = [
  writes(
    'user.set_roles',
    permitted('manage_roles'),
    async (request) => {
      const { db, actor, params } = request
      const before = await requirePerson(db, params.user_id)
      requireAbove(actor, before)
      // It is what confines a gateway's guest, so it stays whether or not it is asked for.
      const kept = roleIdsOf(before).filter((id) => id === GATEWAY_ROLE)
      const wanted = [...new Set([...params.role_ids, ...kept])].map((id) =>
        kept.some((one) => one === id)
          ? requireRole(actor.roles, id)
          : requireGivable(actor, before, id),
      )
      const heldIds = [...roleIdsOf(before), ...(before.role === 'admin' ? ['admin'] : [])]
      const added = wanted.filter(({ id }) => !heldIds.includes(id))
      const removed = actor.roles.filter((one) => heldIds.includes(one.id) && !wanted.includes(one))
      for (const { rank, permissions } of added) {
        requireLower(actor, rank, field)
        requireHeld(actor, permissions, field)
      }
      await requireHeldInChannels(db, actor, added, field)
      await requireWithinMaker(db, actor.roles, before, added)
      if (added.length + removed.length === 0) return { user: toUser(before) }

      const ids = wanted.map(({ id }) => id).sort()
      const role = before.role === 'guest' ? 'guest' : ids.includes('admin') ? 'admin' : 'member'
      const role_ids = JSON.stringify(ids.filter((id) => id !== 'admin'))
      const after = await reconsidering(request, { userIds: [before.id] }, () =>
        changeUser(request, before, { role, role_ids }),
      )
      const details = { added: namesOf(added), removed: namesOf(removed) }
      await audit(request, actor.id, { action: 'user.set_roles', user_id: before.id, details })
      return { user: toUser(after) }
    },
    'changes_per_second',
  ),

  writes('server.transfer', owner, async (request) => {
    const { db, actor, params, services } = request
    const heir = await requirePerson(db, params.user_id)
    const refuse = (message: string): never => {
      throw new ParlorError('invalid_request', message, { field: 'user_id' })
    }
    if (heir.id === actor.id) refuse('You are the owner already.')
    if (heir.bot) refuse('A bot cannot be the owner.')
    if (heir.role === 'guest') refuse('A guest cannot be the owner.')
    if (sanctionOf(heir))
      refuse('Someone who is silenced or banned cannot be the owner. Reactivate them first.')
    requireConfirmed(actor, services.limits)
    await reconsidering(request, { userIds: [actor.id, heir.id] }, async () => {
      await changeUser(request, await requireUser(db, actor.id), { role: 'admin' })
      await changeUser(request, heir, { role: 'owner' })
    })
    // Each is a way into someone's account, the heir's too, that the former owner may have kept.
    await db.deleteFrom('resets').where('kind', '=', 'link').execute()
    await audit(request, actor.id, { action: 'server.transfer', user_id: heir.id })
    return {}
  }),
]
