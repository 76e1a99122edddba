import { z } from 'zod'
import { parseJson } from '../../../protocol/envelope'
import { ParlorError, type Failure } from '../../../protocol/errors'
import { idOf } from '../ids'

export type CallId = string | number

export interface Call {
  name: string
  /** Absent from `ping` and `authenticate`. */
  id?: CallId
  /** Null in a call that was sent without one. */
  body: unknown
}

const CODES: Record<string, string> = {
  malformed: 'protocol.invalid_frame',
  invalid_request: 'protocol.invalid_body',
  unknown_method: 'protocol.unknown_command',
  unauthenticated: 'protocol.unauthenticated',
  forbidden: 'protocol.denied',
  silenced: 'protocol.denied',
  banned: 'auth.denied',
  internal: 'server.fatal',
}

/** The ways in which Parlor says that someone may not do a thing. */
export const DENIALS = [
  'forbidden',
  'silenced',
  'blocked',
  'password_required',
  'encryption_required',
]

export const uuid = z
  .union([z.string().max(100), z.number()])
  .transform((given) => idOf(String(given)))

/** A failure with one of this protocol's own codes. */
export function fault(code: string, message: string): ParlorError {
  return ParlorError.received({ code, message })
}

/** For `catch`: gives the failures that have one of these codes the protocol's `code` instead. */
export function calling(code: string, ...codes: string[]): (error: unknown) => never {
  return (error) => {
    throw error instanceof ParlorError && codes.includes(error.code)
      ? fault(code, error.message)
      : error
  }
}

export function errorOf({ code, message }: Failure): { code: string; message: string } {
  return { code: CODES[code] ?? (code.includes('.') ? code : `server.${code}`), message }
}

export function parseCall(text: string): Call {
  const frame = parseJson(text)
  const [name, second, third]: unknown[] = Array.isArray(frame) ? (frame as unknown[]) : []
  if (typeof name !== 'string' || name.length > 100)
    throw new ParlorError('malformed', 'A frame is an array that begins with the name of a call.')
  if (name === 'ping' || name === 'authenticate') return { name, body: second }
  if (typeof second === 'number' || (typeof second === 'string' && second.length <= 100))
    return { name, id: second, body: third ?? null }
  throw new ParlorError('malformed', 'A call is [name, id, body].')
}

// An edit is an event of its own, so a message's `seq` is spread out to leave numbers for them.
const STRIDE = 1000

export function eventIdOf(seq: number): number {
  return seq * STRIDE
}

/** After the channel's latest message, and before its next. */
export function editIdOf(lastSeq: number, revision: number): number {
  return eventIdOf(lastSeq) + 1 + (revision % (STRIDE - 1))
}

/** Not a whole number for the id of an edit. */
export function seqOf(eventId: number): number {
  return eventId / STRIDE
}
