import { z } from 'zod'
import { parseJson } from '../../../protocol/envelope'
import { ParlorError, type Failure } from '../../../protocol/errors'
import { validate } from '../../../protocol/validate'

const content = z.string()
const toOne = { to: z.string(), content }

const item = z.discriminatedUnion('type', [
  z.object({ type: z.literal('message'), content }),
  z.object({ type: z.literal('reply'), reply_to: z.string(), content }),
  z.object({
    type: z.literal('command'),
    cmd: z.string().regex(/^[^\s"]{1,100}$/, 'expected one word'),
    params: z.array(z.string()).default([]),
  }),
  z.object({ type: z.literal('dm'), ...toOne }),
  z.object({ type: z.literal('direct_message'), ...toOne }),
  z.object({ type: z.literal('event'), event_type: z.string().regex(/^\w{1,50}$/), content }),
])

/** What a client sends. */
export type Item = z.infer<typeof item>

export type Body =
  | Exclude<Item, { type: 'direct_message' }>
  | { type: 'join' | 'leave' }
  | { type: 'system'; content: string }

/** What the broker sends, before it has its number. */
export type Stamped = Body & { id: string; room: string; user: string; ts: string }
export type Line = Stamped & { seq: number }

export type Opening =
  | { mode: 'join' | 'send' | 'name'; room?: string; name: string }
  | { mode: 'token' | 'session'; room?: string; token: string }
  | { mode: 'create' | 'destroy'; room: string }

export const BROKER = 'broker'

export function parseOpening(line: string): Opening {
  const prefixed = /^ROOM:([^:]*)(?::(.*))?$/s.exec(line.trim())
  const room = prefixed?.[1]
  const rest = prefixed ? (prefixed[2] ?? '') : line.trim()
  const [, word, given = ''] = /^(JOIN|SEND|TOKEN|SESSION|CREATE|DESTROY):(.*)$/s.exec(rest) ?? []
  const value = given.trim()
  if (word === 'JOIN' || word === 'SEND')
    return { mode: word === 'JOIN' ? 'join' : 'send', room, name: value }
  if (word === 'TOKEN' || word === 'SESSION')
    return { mode: word === 'TOKEN' ? 'token' : 'session', room, token: value }
  if (word) return { mode: word === 'CREATE' ? 'create' : 'destroy', room: value }
  return { mode: 'name', room, name: rest }
}

function toItem(value: unknown): Item {
  return validate(item, value)
}

/** Whatever does not start with a brace is a plain message. */
export function parseItem(line: string): Item {
  if (!line.trimStart().startsWith('{')) return { type: 'message', content: line }
  return toItem(parseJson(line))
}

/** As Parlor stores and shows a command. */
export function formatCommand(cmd: string, params: string[]): string {
  const quoted = params.map((one) => (/^[^\s"]+$/.test(one) ? one : JSON.stringify(one)))
  return [`/${cmd}`, ...quoted].join(' ')
}

/** Undoes `formatCommand`. Null for any other text, as after an edit. */
export function parseCommand(text: string): { cmd: string; params: string[] } | null {
  try {
    const [first = '', ...words] = text.match(/"(?:[^"\\]|\\.)*"?|[^\s"]+/gs) ?? []
    const params = words.map((word) => (word.startsWith('"') ? (JSON.parse(word) as string) : word))
    const cmd = first.slice(1)
    return formatCommand(cmd, params) === text ? { cmd, params } : null
  } catch {
    return null
  }
}

const CODES: Record<string, string> = {
  unauthenticated: 'invalid_token',
  name_taken: 'username_taken',
  banned: 'join_denied',
  password_required: 'join_denied',
}

export function errorOf({ code, message, field, retry_after_ms }: Failure): object {
  const own = code === 'not_found' && field === 'room' ? 'room_not_found' : CODES[code]
  return { type: 'error', code: own ?? code, message, retry_after_ms }
}

export function noSuchRoom(): ParlorError {
  return new ParlorError('not_found', 'There is no such room, or it is not open to guests.', {
    field: 'room',
  })
}
