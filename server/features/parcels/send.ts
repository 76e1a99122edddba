import type { ParsedParams } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import type { Message } from '../../../protocol/messages'
import { PARCEL_TEXT } from '../../../protocol/parcels'
import { requirePermission } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import type { InChannel } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import { requireHeard } from '../channels/reach'
import { checkSealed } from '../epochs/sealed'
import { attachFiles } from '../files/files'
import { announce, insertMessage, requireMessage, type Draft } from '../messages/messages'
import { toMessage } from '../messages/rows'
import { guardFlood } from '../moderation/flood'

export async function sendParcel(
  work: Work & InChannel,
  params: ParsedParams<'parcel.send'>,
): Promise<Message> {
  const { db, actor, channel, services } = work
  const { channel_id, client_id, reply_to, contents = '', file_id = null } = params
  const sender = { channel_id, author_id: actor.id, client_id }
  const stored = await db
    .selectFrom('messages')
    .selectAll()
    .where((row) => row.and(sender))
    .executeTakeFirst()
  if (stored) return toMessage(stored)

  // Moderators must be able to read what is said in a channel.
  if (channel.kind !== 'group' && channel.kind !== 'dm') {
    const refusal = 'A parcel goes only to a group or a direct conversation.'
    throw new ParlorError('invalid_request', refusal, { field: 'channel_id' })
  }
  await requireHeard(work, 'send')
  if (file_id) requirePermission(actor, 'attach', channel)
  await checkSealed(work, null, true)
  await guardFlood(work, actor, channel, contents)

  const id = newId()
  const draft: Draft = { ...sender, text: PARCEL_TEXT, parcel: true }
  if (reply_to) {
    const { seq } = await requireMessage(db, channel_id, reply_to, 'reply_to')
    draft.reply_to = { id: reply_to, seq }
  }
  if (file_id) await attachFiles(db, actor.id, [file_id], { holder_id: id, channel_id }, 'file_id')
  const message = await insertMessage(work, draft, id)
  await db.insertInto('parcels').values({ message_id: id, contents, file_id }).execute()
  announce(work, services.runId, 'message.created', message)
  return message
}
