import { fingerprint } from '../../../protocol/crypto/keys'
import { readCertificate, type Holder } from '../../../protocol/crypto/statements'
import { ParlorError } from '../../../protocol/errors'
import type { Actor } from '../../dispatch/actor'
import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db } from '../../store/tables'
import type { IdentityColumns } from '../../store/tables-encryption'
import { requireUser } from '../users/users'

export const NO_KEYS: IdentityColumns = {
  identity: null,
  recovery: null,
  recovery_id: null,
  vault: null,
  handover_id: null,
}

export function announceKeys({ emit }: Unit, userId: string): void {
  emit({ kind: 'user', userId }, { type: 'keys.changed', payload: {} })
}

async function holderIdOf(db: Db, { deviceId }: Actor): Promise<string | null> {
  const row = await db
    .selectFrom('device_keys')
    .select('holder_id')
    .where('device_id', '=', deviceId)
    .executeTakeFirst()
  return row?.holder_id ?? null
}

export async function requireRegistered(db: Db, actor: Actor): Promise<string> {
  const holderId = await holderIdOf(db, actor)
  if (holderId) return holderId
  throw new ParlorError(
    'not_approved',
    'This device has no keys yet. Approve it from another device.',
  )
}

/** Other members check this again. Here it keeps a stolen password from jamming their groups. */
export async function requireVouched(
  db: Db,
  actor: Actor,
  certificate: string,
  purpose: 'device' | 'recovery',
): Promise<Holder> {
  const { identity } = await requireUser(db, actor.id)
  const holder = await readCertificate(certificate, purpose)
  if (identity && holder?.user_id === actor.id && holder.identity === fingerprint(identity))
    return holder
  throw new ParlorError('forbidden', 'That certificate is not signed by your identity key.', {
    field: 'certificate',
  })
}

/**
 * Ends the present epoch of each of the user's conversations. Otherwise a device that came and went
 * between two messages would leave the roster as it was, and take the current keys with it.
 */
export async function noteHandover(db: Db, userId: string): Promise<void> {
  await db.updateTable('users').set({ handover_id: newId() }).where('id', '=', userId).execute()
}

/** For devices that are about to be signed out: their requests for approval go with them. */
export async function withdrawRequests(unit: Unit, deviceIds: string[]): Promise<void> {
  const asking = await unit.db
    .selectFrom('device_keys')
    .select('user_id')
    .distinct()
    .where('device_id', 'in', deviceIds)
    .where('request', 'is not', null)
    .execute()
  for (const { user_id } of asking) announceKeys(unit, user_id)
}

/** The devices stay signed in. */
export async function dropDeviceKeys(db: Db, deviceIds: string[]): Promise<void> {
  if (deviceIds.length === 0) return
  for (const table of ['device_keys', 'key_packages', 'epoch_keys'] as const) {
    await db.deleteFrom(table).where('device_id', 'in', deviceIds).execute()
  }
}

export async function dropEscrow(db: Db, userId: string): Promise<void> {
  await db
    .deleteFrom('epoch_keys')
    .where('user_id', '=', userId)
    .where('device_id', 'is', null)
    .execute()
}
