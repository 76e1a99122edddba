import { ParlorError } from '../../../protocol/errors'
import type { Role } from '../../../protocol/roles'
import { fold } from '../../../protocol/text/fold'
import { PERMISSIONS, rankOf } from '../../../protocol/text/permissions'
import { allows, readRoles, type Standing } from '../../dispatch/actor'
import type { Unit } from '../../store/store'
import type { Db } from '../../store/tables'
import { overridesOf } from '../channels/channels'

export function requireRole(roles: Role[], id: string, field = 'role_id'): Role {
  const role = roles.find((one) => one.id === id)
  if (role) return role
  throw new ParlorError('not_found', 'That role does not exist.', { field })
}

export function requireLower(who: Standing, rank: number, field: string): void {
  if (rank < rankOf(who.roles, who)) return
  throw new ParlorError('forbidden', 'You can manage only roles of a lower rank than yours.', {
    field,
  })
}

export function requireHeld(who: Standing, permissions: string[], field: string): void {
  const lacked = PERMISSIONS.filter((one) => permissions.includes(one) && !allows(who, one))
  if (lacked.length === 0) return
  throw new ParlorError(
    'forbidden',
    `You cannot give permissions that you lack: ${lacked.join(', ')}.`,
    { field },
  )
}

/** A role also gives what channels allow it, which may be the sight of a hidden one. */
export async function requireHeldInChannels(
  db: Db,
  who: Standing,
  roles: Role[],
  field: string,
): Promise<void> {
  const channels = await db
    .selectFrom('channels')
    .selectAll()
    .where('overrides', '!=', '{}')
    .execute()
  for (const channel of channels) {
    const overrides = overridesOf(channel)
    for (const { id, name } of roles) {
      const given = PERMISSIONS.filter((one) => overrides[id]?.allow.includes(one))
      if (given.every((one) => allows(who, one, channel))) continue
      const message = `You cannot give “${name}”: a channel allows it something that you lack there.`
      throw new ParlorError('forbidden', message, { field })
    }
  }
}

export function checkDistinct(roles: Role[], { id, name, rank }: Role): void {
  const others = roles.filter((one) => one.id !== id)
  if (others.some((one) => fold(one.name) === fold(name))) {
    throw new ParlorError('name_taken', `There is already a role named “${name}”.`, {
      field: 'name',
    })
  }
  const peer = others.find((one) => one.rank === rank)
  if (!peer) return
  throw new ParlorError('conflict', `“${peer.name}” already has rank ${rank}. Choose another.`, {
    field: 'rank',
  })
}

export async function announceRoles({ db, emit }: Unit): Promise<void> {
  emit({ kind: 'everyone' }, { type: 'roles.changed', payload: { roles: await readRoles(db) } })
}

export async function saveRole(unit: Unit, role: Role): Promise<void> {
  const row = { ...role, permissions: JSON.stringify(role.permissions) }
  await unit.db
    .insertInto('roles')
    .values(row)
    .onConflict((conflict) => conflict.column('id').doUpdateSet(row))
    .execute()
  await announceRoles(unit)
}
