import type { Channel } from '../../../protocol/channels'
import type { Unit } from '../../store/store'
import type { ChannelRow, Db } from '../../store/tables'
import { admitBots } from '../bots/bounds'
import { announceChannel } from '../channels/channels'
import { memberIdsOf } from '../channels/viewers'

/** The name of one of them who has no identity key, if there is one. */
export async function findKeyless(db: Db, userIds: string[]): Promise<string | undefined> {
  const keyless = db.selectFrom('users').select('username').where('identity', 'is', null)
  return (await keyless.where('id', 'in', userIds).executeTakeFirst())?.username
}

export async function encryptChannel(unit: Unit, row: ChannelRow): Promise<Channel> {
  const encrypted_seq = row.encrypted_seq ?? row.last_seq
  await admitBots(unit.db, { ...row, encrypted_seq }, await memberIdsOf(unit.db, row.id), null)
  await unit.db.updateTable('channels').set({ encrypted_seq }).where('id', '=', row.id).execute()
  return announceChannel(unit, { ...row, encrypted_seq })
}
