import type { Unit } from '../../store/store'
import { revokeDevices } from '../auth/devices'

const DEVICES_AT_ONCE = 500

export async function dismissAudience(unit: Unit, channelId: string): Promise<void> {
  const { db, now } = unit
  // Expired and used-up ones too, since those still let in whoever has come by them.
  await db
    .updateTable('invites')
    .set({ revoked_at: now })
    .where('channel_id', '=', channelId)
    .where('revoked_at', 'is', null)
    .execute()
  const audience = db.selectFrom('users').select('id').where('confined_to', '=', channelId)
  const devices = await db
    .selectFrom('devices')
    .select('id')
    .where('user_id', 'in', audience)
    .execute()
  while (devices.length > 0) {
    const some = devices.splice(0, DEVICES_AT_ONCE)
    await revokeDevices(unit, some, 'A moderator has dismissed the audience.')
  }
}
