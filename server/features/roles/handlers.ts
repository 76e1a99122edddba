import { ParlorError } from '../../../protocol/errors'
import type { AuditEntry } from '../../../protocol/oversight'
import type { Role } from '../../../protocol/roles'
import { BUILT_IN_ROLES } from '../../../protocol/text/default-roles'
import { PERMISSIONS } from '../../../protocol/text/permissions'
import { requireConfirmed } from '../../dispatch/actor'
import { reads, writes, type Work } from '../../dispatch/handler'
import { permitted, signedIn } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import { announceChannel, findChannelRow, overridesOf, storeChannel } from '../channels/channels'
import { withOverride } from '../channels/restrictions'
import { audit } from '../oversight/audit'
import { holderHandlers, takeFromHolders } from './holders'
import { reconsidering } from './reconsider'
import {
  announceRoles,
  checkDistinct,
  requireHeld,
  requireLower,
  requireRole,
  saveRole,
} from './roles'

const managers = permitted('manage_roles')

function sorted(permissions: string[]): string[] {
  return PERMISSIONS.filter((one) => permissions.includes(one))
}

function without(permissions: string[], others: string[]): string[] {
  return permissions.filter((one) => !others.includes(one))
}

async function deleteRole(work: Work, roleId: string): Promise<void> {
  const { db } = work
  const overriding = await db
    .selectFrom('channels')
    .selectAll()
    .where('overrides', '!=', '{}')
    .execute()
  const naming = overriding.filter((row) => roleId in overridesOf(row))
  await reconsidering(work, {}, async () => {
    await takeFromHolders(work, roleId)
    for (const row of naming) await storeChannel(db, withOverride(row, roleId, null))
    await db.deleteFrom('roles').where('id', '=', roleId).execute()
    await announceRoles(work)
  })
  for (const { id } of naming) {
    const row = await findChannelRow(db, id)
    if (row) await announceChannel(work, row)
  }
}

export const roleHandlers = [
  ...holderHandlers,

  reads('role.list', signedIn, ({ actor }) => Promise.resolve({ roles: actor.roles })),

  writes(
    'role.create',
    managers,
    async (request) => {
      const { actor, params, services } = request
      const { name, rank, color = null, badge, permissions = [] } = params
      const most = services.limits.roles
      if (actor.roles.length >= most) {
        throw new ParlorError(
          'limit_exceeded',
          `A server can have at most ${most} roles. Delete one first.`,
          { limit: 'roles' },
        )
      }
      const role: Role = {
        id: newId(),
        name,
        rank,
        color,
        badge: badge || null,
        permissions: sorted(permissions),
      }
      requireLower(actor, rank, 'rank')
      requireHeld(actor, permissions, 'permissions')
      checkDistinct(actor.roles, role)
      await saveRole(request, role)
      const details = { role: name, rank, added: role.permissions.join(', ') }
      await audit(request, actor.id, { action: 'role.create', details })
      return { role }
    },
    'changes_per_second',
  ),

  writes(
    'role.update',
    managers,
    async (request) => {
      const { actor, params } = request
      const before = requireRole(actor.roles, params.role_id)
      const {
        name = before.name,
        rank = before.rank,
        color = before.color,
        badge = before.badge,
      } = params
      const permissions = sorted(params.permissions ?? before.permissions)
      const role: Role = { id: before.id, name, rank, color, badge: badge || null, permissions }
      requireLower(actor, before.rank, 'role_id')
      requireLower(actor, rank, 'rank')
      if (rank !== before.rank && BUILT_IN_ROLES.includes(role.id)) {
        throw new ParlorError('forbidden', 'A built-in role keeps its rank.', { field: 'rank' })
      }
      const added = without(permissions, before.permissions)
      const removed = without(before.permissions, permissions)
      requireHeld(actor, added, 'permissions')
      checkDistinct(actor.roles, role)

      const changes: AuditEntry['details'] = {}
      if (rank !== before.rank) changes.rank = rank
      if (added.length > 0) changes.added = added.join(', ')
      if (removed.length > 0) changes.removed = removed.join(', ')
      if (Object.keys(changes).length === 0) await saveRole(request, role)
      else await reconsidering(request, {}, () => saveRole(request, role))
      await audit(request, actor.id, { action: 'role.update', details: { role: name, ...changes } })
      return { role }
    },
    'changes_per_second',
  ),

  writes(
    'role.delete',
    managers,
    async (request) => {
      const { actor, params, services } = request
      const role = requireRole(actor.roles, params.role_id)
      if (BUILT_IN_ROLES.includes(role.id)) {
        throw new ParlorError('forbidden', 'A built-in role cannot be deleted.', {
          field: 'role_id',
        })
      }
      requireLower(actor, role.rank, 'role_id')
      requireConfirmed(actor, services.limits)
      await deleteRole(request, role.id)
      await audit(request, actor.id, { action: 'role.delete', details: { role: role.name } })
      return {}
    },
    'changes_per_second',
  ),
]
