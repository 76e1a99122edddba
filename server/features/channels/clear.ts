import type { Channel } from '../../../protocol/channels'
import type { Work } from '../../dispatch/handler'
import { removeChannelEntries } from '../../store/full-text'
import type { ChannelRow } from '../../store/tables'
import { discardFiles } from '../files/files'
import { forgetThreads } from '../threads/followers'
import { announceChannel } from './channels'
import { forgetNews } from './unread'

/** `seq` goes on counting, so that clients can tell which of their cached messages are gone. */
export async function clearChannel(work: Work, row: ChannelRow): Promise<Channel> {
  const { db } = work
  const { id, last_seq: cleared_seq } = row
  await removeChannelEntries(db, id, cleared_seq - row.cleared_seq)
  // A group's picture is held by the group itself, and stays.
  await discardFiles(work, { channel_id: id }, id)
  await db.deleteFrom('mentions').where('channel_id', '=', id).execute()
  await db.deleteFrom('messages').where('channel_id', '=', id).execute()
  await db.updateTable('channels').set({ cleared_seq }).where('id', '=', id).execute()
  work.scrub()
  const channel = await announceChannel(work, { ...row, cleared_seq })
  await forgetThreads(work, id)
  await forgetNews(work, row)
  return channel
}
