import { countsAsUnread, type Message } from '../../../protocol/messages'
import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db, MessageRow } from '../../store/tables'
import { formatCursor } from '../sync/cursors'

type Draft = Omit<Message, 'id' | 'seq' | 'created_at'>

export function toMessage(row: MessageRow): Message {
  const { id, channel_id, seq, author_id, client_id, text, created_at, call_reason } = row
  const message: Message = { id, channel_id, seq, author_id, client_id, text, created_at }
  if (call_reason) message.call = { reason: call_reason, duration_ms: row.call_duration_ms }
  return message
}

export async function appendMessage(unit: Unit, runId: string, draft: Draft): Promise<Message> {
  const { db, now } = unit
  const { position } = await db
    .updateTable('server')
    .set((row) => ({ position: row('position', '+', 1) }))
    .returning('position')
    .executeTakeFirstOrThrow()
  const { last_seq } = await db
    .updateTable('channels')
    .set((row) => ({ last_seq: row('last_seq', '+', 1), last_message_at: now }))
    .where('id', '=', draft.channel_id)
    .returning('last_seq')
    .executeTakeFirstOrThrow()

  const message: Message = { id: newId(), seq: last_seq, created_at: now, ...draft }
  const { call, ...columns } = message
  await db
    .insertInto('messages')
    .values({
      ...columns,
      position,
      call_reason: call?.reason ?? null,
      call_duration_ms: call?.duration_ms ?? null,
      news: countsAsUnread(message, 'anyone else') ? 1 : 0,
    })
    .execute()
  unit.emit(
    { kind: 'channel', channelId: draft.channel_id },
    { type: 'message.created', payload: { message, cursor: formatCursor(runId, position) } },
  )
  return message
}

/** Oldest first. */
export async function pageBefore(
  db: Db,
  channelId: string,
  beforeSeq: number,
  limit: number,
): Promise<MessageRow[]> {
  const rows = await db
    .selectFrom('messages')
    .selectAll()
    .where('channel_id', '=', channelId)
    .where('seq', '<', beforeSeq)
    .orderBy('seq', 'desc')
    .limit(limit)
    .execute()
  return rows.reverse()
}
