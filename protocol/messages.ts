import { z } from 'zod'
import { endReason } from './calls'
import { boundedCount, boundedText, id, timestamp } from './fields'
import { method } from './method'

export const message = z.object({
  id,
  channel_id: id,
  /** Counts from 1 in each channel, without gaps. */
  seq: z.int(),
  author_id: id,
  client_id: z.string().nullable(),
  text: z.string(),
  created_at: timestamp,
  /**
   * Present on the record of a call, whose author is the caller and whose text is a plain
   * summary. `duration_ms` is null if nobody answered.
   */
  call: z.object({ reason: endReason, duration_ms: z.number().nullable() }).optional(),
})

export type Message = z.infer<typeof message>

/** One's own messages are no news, nor is a call that one answered or declined. */
export function countsAsUnread(candidate: Message, readerId: string): boolean {
  if (candidate.author_id === readerId) return false
  const { call } = candidate
  return !call || (call.duration_ms === null && call.reason !== 'rejected')
}

/** Stored exactly as it was typed. */
export const messageText = boundedText('A message', 'message_characters').refine(
  (text) => text.trim() !== '',
  { message: 'A message cannot be empty.' },
)

export const messageMethods = {
  /** Repeating a `client_id` in a channel returns the message that it first stored. */
  'message.send': method(
    z.object({
      channel_id: id,
      client_id: z.string().regex(/^[^\p{C}]{1,100}$/u, 'expected 1 to 100 printable characters'),
      text: messageText,
    }),
    z.object({ message }),
  ),
  /** The latest messages before `before_seq`, oldest first. */
  'message.list': method(
    z.object({
      channel_id: id,
      before_seq: z.int().min(0).nullish(),
      limit: boundedCount('A page of history', 'history_page').default(50),
    }),
    z.object({ messages: z.array(message) }),
  ),
}

export const messageEvents = {
  /** Goes to every member, the author too. `sync.start` resumes from the latest `cursor`. */
  'message.created': z.object({ message, cursor: z.string() }),
}
