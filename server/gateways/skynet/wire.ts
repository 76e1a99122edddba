import { z } from 'zod'
import { parseJson } from '../../../protocol/envelope'
import { ParlorError } from '../../../protocol/errors'
import type { TopicName } from '../../../protocol/topics'
import { validate } from '../../../protocol/validate'

export interface Posting {
  channel: TopicName
  /** As JSON can hold it. */
  message: unknown
  /** The message in CBOR, where JSON would change it. */
  exact?: Uint8Array
  extra: Record<string, unknown>
}

export interface Stamped extends Posting {
  id: string
  at: number
  sender: string
}

export type Command =
  | { type: 'open' | 'close'; channel: TopicName }
  | { type: 'message'; posting: Posting }
  | { type: 'log'; start: number; end?: number }

/** The server's to set. */
const OWN_KEYS = ['type', 'for', 'channel', 'message', 'ID', 'time', 'parlor_sender', 'parlor_cbor']

const slice = z.object({ start: z.int().nullish(), end: z.int().nullish() })

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export function channelIn(value: unknown): TopicName {
  if (typeof value === 'string' || (typeof value === 'number' && Number.isFinite(value)))
    return value
  throw new ParlorError('malformed', 'Invalid type for channel!')
}

export function extraIn(keys: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(keys).filter(([key]) => !OWN_KEYS.includes(key)))
}

export function postingIn(keys: Record<string, unknown>): Posting {
  return { channel: channelIn(keys.channel), message: keys.message ?? null, extra: extraIn(keys) }
}

export function parseCommand(text: string): Command {
  const frame = parseJson(text)
  if (!isRecord(frame)) throw new ParlorError('malformed', 'A command is a JSON object.')
  const { type } = frame
  if (type === 'open' || type === 'close') return { type, channel: channelIn(frame.channel) }
  if (type === 'message') return { type, posting: postingIn(frame) }
  if (type !== 'log')
    throw new ParlorError('malformed', 'No such command. Use open, close, message or log.')
  const { start, end } = validate(slice, frame)
  return { type, start: start ?? 0, end: end ?? undefined }
}

export function eventOf(stamped: Stamped): Record<string, unknown> {
  const { extra, channel, message, id, at, sender } = stamped
  return { ...extra, type: 'message', channel, message, ID: id, time: at, parlor_sender: sender }
}
