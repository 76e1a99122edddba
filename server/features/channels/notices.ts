import type { Message } from '../../../protocol/messages'
import type { Work } from '../../dispatch/handler'
import type { InChannel } from '../../dispatch/permissions'
import { appendMessage } from '../messages/messages'
import { requireUser } from '../users/users'

type Notice = NonNullable<Message['notice']>

export async function postNotice(work: Work & InChannel, notice: Notice): Promise<void> {
  const { db, actor, channel, services } = work
  // Or someone who is silenced could fill a channel by coming and going.
  if (actor.sanction) return
  const other = notice.user_id === actor.id ? null : await requireUser(db, notice.user_id)
  const text = `${actor.username} ${notice.kind}${other ? ` ${other.username}` : ''}`
  const draft = { channel_id: channel.id, author_id: actor.id, client_id: null, text, notice }
  await appendMessage(work, services.runId, draft)
}
