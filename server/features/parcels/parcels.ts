import type { Parcel } from '../../../protocol/parcels'
import type { Work } from '../../dispatch/handler'
import type { Db } from '../../store/tables'
import { discardFiles } from '../files/files'

export async function parcelsIn(
  db: Db,
  channelId: string,
  messageIds: string[],
): Promise<Parcel[]> {
  const rows = await db
    .selectFrom('parcels')
    .innerJoin('messages', 'messages.id', 'message_id')
    .select(['message_id', 'contents', 'file_id'])
    .where('message_id', 'in', messageIds)
    .where('channel_id', '=', channelId)
    .execute()
  return rows.map(({ message_id, contents, file_id }) =>
    file_id === null ? { message_id, contents } : { message_id, file_id },
  )
}

export async function discardParcel(work: Work, messageId: string): Promise<void> {
  await work.db.deleteFrom('parcels').where('message_id', '=', messageId).execute()
  await discardFiles(work, { holder_id: messageId })
}
