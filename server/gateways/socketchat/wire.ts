import { z } from 'zod'
import { parseJson } from '../../../protocol/envelope'
import { ParlorError, type Failure } from '../../../protocol/errors'
import { validate } from '../../../protocol/validate'

const TYPES = ['registration', 'verify', 'login', 'logout', 'users', 'message', 'voice'] as const

/** Faults of the request itself. The rest are `failed`. */
const INVALID = ['malformed', 'invalid_request', 'unauthenticated', 'name_taken', 'email_taken']

export const MEDIA_LINK = /^https?:\/\/[^\s\p{C}]+$/iu

/** The real client sends an empty string for what it leaves out. */
const optional = z
  .string()
  .nullish()
  .transform((text) => text ?? '')

const said = z.object({
  message: optional,
  time: z.int().optional().catch(undefined),
  media: optional.refine((link) => link === '' || MEDIA_LINK.test(link), {
    message: 'Media has to be an http or https link.',
  }),
})

const request = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('registration'),
    details: z.object({
      email: z.string(),
      password: z.string(),
      username: z.string(),
      invite: optional,
    }),
  }),
  z.object({ type: z.literal('verify'), otp: z.union([z.string(), z.int()]) }),
  z.object({
    type: z.literal('login'),
    details: z.object({ username: optional, email: optional, password: z.string() }),
  }),
  z.object({ type: z.literal('logout') }),
  z.object({ type: z.literal('users') }),
  z.discriminatedUnion('event', [
    z.object({ type: z.literal('message'), event: z.literal('global'), details: said }),
    z.object({
      type: z.literal('message'),
      event: z.literal('personal'),
      details: said.extend({ to: z.string() }),
    }),
  ]),
  z.object({
    type: z.literal('voice'),
    event: z.enum(['call', 'accept', 'reject']),
    details: z.object({ email: z.string() }),
  }),
])

export type Request = z.output<typeof request>
export type RequestOf<Type extends Request['type']> = Extract<Request, { type: Type }>
export type Send = (frame: object) => void

/** The type comes first, as a refusal has to name it. */
export function parseLine(line: string): { type: Request['type']; read: () => Request } {
  const value = parseJson(line)
  const type = TYPES.find((known) => known === (value as { type?: unknown } | null)?.type)
  if (type) return { type, read: () => validate(request, value) }
  throw new ParlorError('malformed', `A request needs a "type": one of ${TYPES.join(', ')}.`)
}

/** In ASCII, because the real client takes each byte for a character. */
export function formatLine(frame: object): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
  return `${JSON.stringify(frame).replace(/[^ -~]/g, escape)}\n`
}

export function refusal(type: string, { code, message }: Failure): object {
  if (type === 'registration' && code.startsWith('mail_'))
    return { event: 'failed', type: 'otp', message }
  // The real client's login screen waits for `failed`, whatever went wrong.
  return { event: type !== 'login' && INVALID.includes(code) ? 'invalid' : 'failed', type, message }
}
