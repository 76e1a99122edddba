import type { Message } from '../../../protocol/messages'
import type { Unit } from '../../store/store'
import { appendMessage } from '../messages/messages'
import { requireUser } from '../users/users'

export type Notice = NonNullable<Message['notice']>

export async function postNotice(
  unit: Unit,
  runId: string,
  channel_id: string,
  author_id: string,
  notice: Notice,
): Promise<void> {
  const author = await requireUser(unit.db, author_id)
  const other = notice.user_id === author_id ? null : await requireUser(unit.db, notice.user_id)
  const text = `${author.username} ${notice.kind}${other ? ` ${other.username}` : ''}`
  await appendMessage(unit, runId, { channel_id, author_id, client_id: null, text, notice })
}
