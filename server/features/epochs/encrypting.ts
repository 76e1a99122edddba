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
  // Questions have no sealed form.
  const changes = { encrypted_seq: row.encrypted_seq ?? row.last_seq, questions: null }
  await admitBots(unit.db, { ...row, ...changes }, await memberIdsOf(unit.db, row.id), null)
  await unit.db.updateTable('channels').set(changes).where('id', '=', row.id).execute()
  return announceChannel(unit, { ...row, ...changes })
}
