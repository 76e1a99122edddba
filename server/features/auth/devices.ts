import type { SignedIn } from '../../../protocol/auth'
import { TOKEN_PREFIX } from '../../../protocol/bots'
import { ParlorError } from '../../../protocol/errors'
import { hasExpired, refuseBanned, scopeOf } from '../../dispatch/actor'
import type { Identity } from '../../dispatch/caller'
import type { Request } from '../../dispatch/handler'
import { digest, newId, newSecret } from '../../secrets'
import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import type { Db, DeviceRow, UserRow } from '../../store/tables'
import { gatewayDevice, isGatewayDevice } from '../gateways/devices'
import { withdrawRequests } from '../keys/holders'
import { checkConnections } from '../moderation/connections'
import { announceUsers, toOwnUser } from '../users/users'

const SEEN_EVERY_MS = 60_000

/** Latest seen first, without API tokens. */
export function devicesOf(db: Db, userId: string): Promise<DeviceRow[]> {
  return db
    .selectFrom('devices')
    .selectAll()
    .where('user_id', '=', userId)
    .where('scope', 'is', null)
    .orderBy('last_seen_at', 'desc')
    .orderBy('id', 'desc')
    .execute()
}

/** The devices and API tokens of someone, and the tokens of the bots that they made. */
export function credentialsOf(db: Db, userId: string): Promise<{ id: string }[]> {
  const bots = db
    .selectFrom('users')
    .select('id')
    .where('bot', '=', 1)
    .where('maker_id', '=', userId)
  return db
    .selectFrom('devices')
    .select('id')
    .where((row) => row('user_id', '=', userId).or('user_id', 'in', bots))
    .execute()
}

export function identityOf(device: DeviceRow): Identity {
  return { userId: device.user_id, deviceId: device.id, scope: scopeOf(device) }
}

export async function requireDevice(db: Db, token: string): Promise<DeviceRow> {
  const device = await db
    .selectFrom('devices')
    .selectAll()
    .where('token_hash', '=', digest(token))
    .executeTakeFirst()
  if (device && !hasExpired(device)) return device
  if (token.startsWith(TOKEN_PREFIX))
    throw new ParlorError('unauthenticated', 'This API token is wrong, revoked or expired.')
  throw new ParlorError('unauthenticated', 'This device is signed out. Sign in again.')
}

/** Nobody waits for this, so that people can still sign in and read when the disk is full. */
export function markSeen({ store, log }: Services, deviceId: string): void {
  store
    .write(({ db, now }) =>
      db.updateTable('devices').set({ last_seen_at: now }).where('id', '=', deviceId).execute(),
    )
    .catch((error: unknown) => log.warn({ err: error }, 'Could not note when a device was seen'))
}

export function markSeenIfDue(services: Services, deviceId: string, seenAt: number): void {
  if (Date.now() - seenAt > SEEN_EVERY_MS) markSeen(services, deviceId)
}

export async function markConfirmed({ db, now }: Unit, deviceId: string): Promise<void> {
  await db.updateTable('devices').set({ confirmed_at: now }).where('id', '=', deviceId).execute()
}

export async function revokeDevices(
  unit: Unit,
  devices: { id: string }[],
  message: string,
  quietSocket?: string,
): Promise<void> {
  if (devices.length === 0) return
  const deviceIds = devices.map(({ id }) => id)
  await withdrawRequests(unit, deviceIds)
  await unit.db.deleteFrom('devices').where('id', 'in', deviceIds).execute()
  unit.publish({ kind: 'revoked', deviceIds, message, quietSocket })
}

/** Makes a device for the caller, and signs its socket in. Every way in ends here. */
export async function signIn(
  unit: Unit,
  { caller, params, services }: Request<{ device_name?: string }>,
  user: UserRow,
  confirmed = false,
): Promise<SignedIn> {
  const { db, now } = unit
  if (user.deleted) throw new ParlorError('unauthenticated', 'That account has been deleted.')
  refuseBanned(user)
  await checkConnections(services, db, user.id, caller.socket)
  await announceUsers(unit)
  if (caller.gateway) {
    const deviceId = await gatewayDevice(unit, user.id, caller.gateway)
    unit.afterCommit(() => caller.socket?.signIn({ userId: user.id, deviceId }))
    return { token: '', user: toOwnUser(user) }
  }

  const most = services.limits.devices_per_user
  await revokeDevices(
    unit,
    (await devicesOf(db, user.id)).filter((one) => !isGatewayDevice(one)).slice(most - 1),
    `This device was signed out because an account can have at most ${most} devices.`,
    caller.socket?.id,
  )
  const token = newSecret(32)
  const device: DeviceRow = {
    id: newId(),
    user_id: user.id,
    name: params.device_name ?? 'Unnamed device',
    token_hash: digest(token),
    created_at: now,
    last_seen_at: now,
    confirmed_at: confirmed ? now : null,
    scope: null,
    expires_at: null,
  }
  await db.insertInto('devices').values(device).execute()
  unit.afterCommit(() => caller.socket?.signIn({ userId: user.id, deviceId: device.id }))
  return { token, user: toOwnUser(user) }
}
