import { randomUUID } from 'node:crypto'
import type { Channel } from '../../../protocol/channels'
import { limits } from '../../../protocol/limits'
import type { Session } from '../session'
import { describe, withUpload } from './files'
import { requireGroup, requireRoom, requireSeq } from './names'
import { groupMessage, readBase64, readObject, roomMessage } from './wire'

const FILE_CELL = 5

async function answered(session: Session, { id }: Channel, replyTo: string): Promise<string> {
  return (await session.messageAt(id, requireSeq(id, replyTo))).id
}

export async function sendRoomMessage(session: Session, data: string): Promise<void> {
  const { room, replyTo, msg, file, filename } = readObject(roomMessage, data)
  const bytes = readBase64(file)
  const channel = await session.enter(requireRoom(session.mirror, room))
  const reply_to = replyTo ? await answered(session, channel, replyTo) : undefined
  if (!file && !filename) return void (await session.say(channel.id, msg, { reply_to }))
  await withUpload(session, describe(filename || 'file', bytes), bytes, (id) =>
    session.say(channel.id, msg, { reply_to, file_ids: [id] }),
  )
}

export async function sendGroupMessage(session: Session, data: string): Promise<void> {
  const { groupID, replyTo, encryptedMsgData } = readObject(groupMessage, data)
  const group = requireGroup(session.mirror, groupID)
  const reply_to = replyTo ? await answered(session, group, replyTo) : undefined
  const sent = { channel_id: group.id, client_id: randomUUID(), reply_to }
  const contents = JSON.stringify(encryptedMsgData)
  const hasFile = encryptedMsgData.some((row) => row[FILE_CELL] !== '')
  if (!hasFile && contents.length <= limits.sealed_characters)
    return void (await session.request('parcel.send', { ...sent, contents }))
  const description = { name: 'tick-talk.json', type: 'application/json' }
  await withUpload(session, description, Buffer.from(contents), (file_id) =>
    session.request('parcel.send', { ...sent, file_id }),
  )
}
