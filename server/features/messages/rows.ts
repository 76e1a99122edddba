import type { Message } from '../../../protocol/messages'
import { isNews } from '../../../protocol/text/unread'
import type { MessageRow } from '../../store/tables'

type Always =
  'id' | 'channel_id' | 'seq' | 'revision' | 'author_id' | 'client_id' | 'text' | 'created_at'

/** Kept as JSON in the message's own row, so that a page of history is one query. */
export type Details = Omit<Message, Always | 'call'>

/** Stands for any reader but the author. */
export const SOMEONE_ELSE = ''

export function detailsOf({ details }: Pick<MessageRow, 'details'>): Details {
  return details === null ? {} : (JSON.parse(details) as Details)
}

export function toMessage(row: MessageRow): Message {
  const { id, channel_id, seq, position, author_id, client_id, text, created_at } = row
  const message: Message = {
    id,
    channel_id,
    seq,
    revision: position,
    author_id,
    client_id,
    text,
    created_at,
  }
  const { call_reason: reason, call_duration_ms: duration_ms } = row
  if (reason === 'no_audio_format') message.call = { reason: 'failed', duration_ms, cause: reason }
  else if (reason) message.call = { reason, duration_ms }
  return row.details === null ? message : Object.assign(message, detailsOf(row))
}

export function toRow(message: Message): Omit<MessageRow, 'number'> {
  const { id, channel_id, seq, revision, author_id, client_id, text, created_at, call, ...rest } =
    message
  const details = JSON.stringify(rest)
  return {
    id,
    channel_id,
    seq,
    position: revision,
    author_id,
    client_id,
    text,
    created_at,
    call_reason: call?.cause ?? call?.reason ?? null,
    call_duration_ms: call?.duration_ms ?? null,
    news: isNews(message, SOMEONE_ELSE) ? 1 : 0,
    thread_id: message.in_thread?.id ?? null,
    pinned_at: message.pinned_at ?? null,
    details: details === '{}' ? null : details,
  }
}
