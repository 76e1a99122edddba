import type { ParsedParams } from '../../../protocol/contract'
import { SEALED_TEXT, type Message } from '../../../protocol/messages'
import { allows, requirePermission } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import type { InChannel } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import { prepared } from '../../store/prepared'
import { requireHeard } from '../channels/reach'
import { checkSealed, encryptionRequired } from '../epochs/sealed'
import { attachFiles } from '../files/files'
import { guardFlood } from '../moderation/flood'
import { noteReply } from '../threads/followers'
import { requireRoot, withReply } from '../threads/threads'
import { findMentions, recordMentions } from './mentions'
import { announce, insertMessage, requireMessage, reviseMessage, type Draft } from './messages'
import { toMessage } from './rows'
import { keepPace } from './slow-mode'

const sentBefore = prepared((db, sent: Record<'channel_id' | 'author_id' | 'client_id', string>) =>
  db
    .selectFrom('messages')
    .selectAll()
    .where('channel_id', '=', sent.channel_id)
    .where('author_id', '=', sent.author_id)
    .where('client_id', '=', sent.client_id),
)

export async function sendMessage(
  work: Work & InChannel,
  params: ParsedParams<'message.send'>,
): Promise<Message> {
  const { db, actor, channel, services } = work
  const author_id = actor.id
  const { channel_id, client_id, text, action, reply_to, thread_id, file_ids, sealed } = params
  const [stored] = await sentBefore(db, { channel_id, author_id, client_id })
  // Before any check: a sender who lost the reply must learn that the message was stored.
  if (stored) return toMessage(stored)

  await requireHeard(work, 'send')
  if (file_ids?.length) requirePermission(actor, 'attach', channel)
  await checkSealed(work, sealed, !sealed || text !== '')
  await keepPace(work)
  await guardFlood(work, actor, channel, sealed ?? text)

  const answered = reply_to ? await requireMessage(db, channel_id, reply_to, 'reply_to') : undefined
  const root = thread_id ? await requireRoot(db, channel_id, thread_id) : undefined
  const mentions = await findMentions(db, params, answered, services.limits.mentions_per_message)
  if (mentions.mentions_everyone && !allows(actor, 'mention_everyone', channel)) {
    delete mentions.mentions_everyone
  }
  const id = newId()
  const draft: Draft = { channel_id, author_id, client_id, text, ...mentions }
  if (sealed) Object.assign(draft, { sealed, text: SEALED_TEXT })
  if (action) draft.action = true
  if (answered) draft.reply_to = { id: answered.id, seq: answered.seq }
  if (root) draft.in_thread = { id: root.id, seq: root.seq }
  if (file_ids?.length) {
    draft.files = await attachFiles(db, author_id, file_ids, { holder_id: id, channel_id })
    if (sealed && !draft.files.every((file) => file.sealed)) throw encryptionRequired()
  }

  const message = await insertMessage(work, draft, id)
  await recordMentions(db, message)
  if (root) await noteReply(work, root, message)
  announce(work, services.runId, 'message.created', message)
  if (root) await reviseMessage(work, services.runId, withReply(root, message))
  return message
}
