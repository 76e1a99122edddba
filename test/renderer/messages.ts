import type { Message } from '../../protocol/messages'

export const NOON = new Date(2030, 4, 10, 12).getTime()

export function message(seq: number, more: Partial<Message> = {}): Message {
  return {
    id: `m${seq}`,
    channel_id: 'general',
    seq,
    revision: 0,
    author_id: 'ada',
    client_id: null,
    text: `Message ${seq}`,
    created_at: NOON + seq,
    ...more,
  }
}

export function span(from: number, to: number): Message[] {
  return Array.from({ length: Math.max(0, to - from + 1) }, (_, index) => message(from + index))
}
