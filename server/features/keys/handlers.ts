import { ParlorError } from '../../../protocol/errors'
import { requireConfirmed } from '../../dispatch/actor'
import { reads, writes } from '../../dispatch/handler'
import { signedIn } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import { devicesOf } from '../auth/devices'
import { changeUser, requireUser } from '../users/users'
import {
  announceKeys,
  dropDeviceKeys,
  dropEscrow,
  NO_KEYS,
  noteHandover,
  requireRegistered,
  requireVouched,
} from './holders'
import { countPackages, keyStatus } from './status'

export const keyHandlers = [
  reads('keys.status', signedIn, ({ db, actor }) => keyStatus(db, actor)),

  writes(
    'keys.set_identity',
    signedIn,
    async (request) => {
      const { db, actor, params, services } = request
      const user = await requireUser(db, actor.id)
      if (user.identity === params.identity) return {}
      if (user.identity) {
        if (!params.reset)
          throw new ParlorError('conflict', 'This account has an identity key already.')
        requireConfirmed(actor, services.limits)
      }
      await dropDeviceKeys(
        db,
        (await devicesOf(db, actor.id)).map(({ id }) => id),
      )
      await dropEscrow(db, actor.id)
      await changeUser(request, user, { ...NO_KEYS, identity: params.identity })
      if (user.vault) request.scrub()
      announceKeys(request, actor.id)
      return {}
    },
    'key_changes_per_hour',
  ),

  writes(
    'keys.register',
    signedIn,
    async (request) => {
      const { db, actor, params, services } = request
      const holder = await requireVouched(db, actor, params.certificate, 'device')
      const others = await db
        .selectFrom('device_keys')
        .innerJoin('devices', 'devices.id', 'device_id')
        .select('device_id')
        .where('device_keys.user_id', '=', actor.id)
        .where('device_id', '!=', actor.deviceId)
        .where('holder_id', 'is not', null)
        .orderBy('last_seen_at', 'desc')
        .execute()
      // One that makes room registers again when it is next used, and asks for what it missed.
      const idle = others.slice(services.limits.keyed_devices_per_user - 1)
      await dropDeviceKeys(db, [actor.deviceId, ...idle.map(({ device_id }) => device_id)])
      await db
        .insertInto('device_keys')
        .values({ ...params, device_id: actor.deviceId, user_id: actor.id, holder_id: holder.id })
        .execute()
      await noteHandover(db, actor.id)
      // Told at once, the idle one would take its place back, and so on without end.
      if (idle.length === 0) announceKeys(request, actor.id)
      return {}
    },
    'key_changes_per_hour',
  ),

  writes(
    'keys.supply',
    signedIn,
    async ({ db, actor, params, services }) => {
      await requireRegistered(db, actor)
      const room = services.limits.key_packages - (await countPackages(db, actor.deviceId))
      const rows = params.packages
        .slice(0, Math.max(0, room))
        .map((one) => ({ id: newId(), device_id: actor.deviceId, package: one }))
      if (rows.length > 0) await db.insertInto('key_packages').values(rows).execute()
      return {}
    },
    'changes_per_second',
  ),

  writes(
    'keys.ask',
    signedIn,
    async (request) => {
      const { db, actor, params } = request
      const { key, proof } = params
      const row = { device_id: actor.deviceId, user_id: actor.id, request: key, proof }
      const known = db
        .selectFrom('device_keys')
        .select('device_id')
        .where((one) => one.and(row))
      if (await known.executeTakeFirst()) return {}
      await dropDeviceKeys(db, [actor.deviceId])
      await db.insertInto('device_keys').values(row).execute()
      announceKeys(request, actor.id)
      return {}
    },
    'changes_per_second',
  ),

  writes(
    'keys.approve',
    signedIn,
    async (request) => {
      const { db, actor, params } = request
      await requireRegistered(db, actor)
      const asking = await db
        .updateTable('device_keys')
        .set({ approval: params.approval })
        .where((row) => row.and({ device_id: params.device_id, user_id: actor.id }))
        .where('request', 'is not', null)
        .returning('device_id')
        .executeTakeFirst()
      if (!asking) throw new ParlorError('not_found', 'That device no longer waits for approval.')
      await noteHandover(db, actor.id)
      announceKeys(request, actor.id)
      return {}
    },
    'key_changes_per_hour',
  ),

  writes(
    'keys.set_recovery',
    signedIn,
    async (request) => {
      const { db, actor, params } = request
      await requireRegistered(db, actor)
      const { id } = await requireVouched(db, actor, params.certificate, 'recovery')
      await dropEscrow(db, actor.id)
      await db
        .updateTable('users')
        .set({ recovery: params.certificate, recovery_id: id, vault: params.vault })
        .where('id', '=', actor.id)
        .execute()
      request.scrub()
      announceKeys(request, actor.id)
      return {}
    },
    'key_changes_per_hour',
  ),

  reads('keys.vault', signedIn, async ({ db, actor }) => ({
    vault: (await requireUser(db, actor.id)).vault,
  })),
]
