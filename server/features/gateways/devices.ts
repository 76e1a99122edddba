import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { DeviceRow } from '../../store/tables'

/** No digest holds a space, so no token leads to such a device. */
const MARK = 'gateway '
const SEEN_EVERY_MS = 60_000

export function isGatewayDevice({ token_hash }: DeviceRow): boolean {
  return token_hash.startsWith(MARK)
}

/** How the `token_hash` of each of that gateway's devices starts. */
export function gatewayMark(gateway: string): string {
  return `${MARK}${gateway} `
}

/** Clients of other protocols sign in anew each time. All of a user's share one device for each gateway. */
export async function gatewayDevice(
  { db, now }: Unit,
  user_id: string,
  gateway: string,
): Promise<string> {
  const token_hash = gatewayMark(gateway) + user_id
  const known = await db
    .selectFrom('devices')
    .select(['id', 'last_seen_at'])
    .where('token_hash', '=', token_hash)
    .executeTakeFirst()
  if (known) {
    if (now - known.last_seen_at > SEEN_EVERY_MS)
      await db
        .updateTable('devices')
        .set({ last_seen_at: now })
        .where('id', '=', known.id)
        .execute()
    return known.id
  }
  const device: DeviceRow = {
    id: newId(),
    user_id,
    name: `Gateway ${gateway}`,
    token_hash,
    created_at: now,
    last_seen_at: now,
    confirmed_at: null,
    scope: null,
    expires_at: null,
  }
  await db.insertInto('devices').values(device).execute()
  return device.id
}
