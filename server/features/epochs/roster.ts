import { ParlorError } from '../../../protocol/errors'
import { digest } from '../../secrets'
import type { Db } from '../../store/tables'
import type { EpochRow } from '../../store/tables-encryption'

export interface Listed {
  user_id: string
  identity: string | null
  recovery: string | null
  recovery_id: string | null
  handover_id: string | null
  devices: { device_id: string; holder_id: string; certificate: string }[]
}

/** The members of a conversation with their keys, and a name for exactly that. */
export async function rosterOf(
  db: Db,
  channelId: string,
  addedId?: string,
): Promise<{ id: string; people: Listed[] }> {
  const members = db.selectFrom('members').select('user_id').where('channel_id', '=', channelId)
  const rows = await db
    .selectFrom('users')
    .leftJoin('device_keys', 'device_keys.user_id', 'users.id')
    .select(['users.id as user_id', 'identity', 'recovery', 'recovery_id', 'handover_id'])
    .select(['device_id', 'holder_id', 'certificate'])
    .where((row) => row.or([row('users.id', 'in', members), row('users.id', '=', addedId ?? '')]))
    .orderBy('users.id')
    .orderBy('holder_id')
    .execute()

  const people: Listed[] = []
  for (const { device_id, holder_id, certificate, ...user } of rows) {
    if (people.at(-1)?.user_id !== user.user_id) people.push({ ...user, devices: [] })
    if (device_id && holder_id && certificate)
      people.at(-1)!.devices.push({ device_id, holder_id, certificate })
  }
  const names = people.map(({ user_id, identity, recovery_id, handover_id, devices }) =>
    [
      user_id,
      identity,
      recovery_id,
      handover_id,
      ...devices.map(({ holder_id }) => holder_id),
    ].join(),
  )
  return { id: digest(...names), people }
}

export function latestEpoch(
  db: Db,
  channelId: string,
): Promise<Pick<EpochRow, 'id' | 'number' | 'roster_id'> | undefined> {
  return db
    .selectFrom('epochs')
    .select(['id', 'number', 'roster_id'])
    .where('channel_id', '=', channelId)
    .orderBy('number', 'desc')
    .limit(1)
    .executeTakeFirst()
}

export function staleEpoch(): ParlorError {
  return new ParlorError(
    'stale_epoch',
    'The conversation’s members or devices have changed. Catch up, and commit if need be.',
  )
}

export function checkDevices(people: Listed[], most: number): void {
  const count = people.reduce((sum, { devices }) => sum + devices.length, 0)
  if (count <= most) return
  throw new ParlorError(
    'limit_exceeded',
    `An encrypted conversation can have at most ${most} devices, and this one would have ${count}. Remove people, or ask them to sign out devices that they no longer use.`,
    { limit: 'encrypted_devices' },
  )
}
