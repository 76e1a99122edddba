import { z } from 'zod'
import { ParlorError } from './errors'
import { limits } from './limits'
import { validate } from './validate'

export const SOCKET_PATH = '/api/v1/socket'
export const MESSAGES_PATH = '/api/v1/messages'
export const FILES_PATH = '/api/v1/files'
export const SCHEMA_PATH = '/api/v1/schema.json'
export const REFERENCE_PATH = '/api/v1/reference.md'
export const DEFAULT_PORT = 7275

export const envelope = z.object({
  type: z.string().min(1).max(100),
  request_id: z.string().max(100).nullish(),
  payload: z.unknown().optional(),
})

export type Envelope = z.infer<typeof envelope>

/** Scans the text instead of the parsed value, so that a deep frame is refused before any work. */
export function nestsDeeperThan(json: string, depthLimit: number): boolean {
  let depth = 0
  let inString = false
  for (let index = 0; index < json.length; index++) {
    const character = json[index]
    if (inString) {
      if (character === '\\') index++
      else if (character === '"') inString = false
    } else if (character === '"') inString = true
    else if (character === '{' || character === '[') {
      if (++depth > depthLimit) return true
    } else if (character === '}' || character === ']') depth--
  }
  return false
}

/** What a request carried can come back, wrapped in an event and that in an array. */
const WRAPPING_DEPTH = 8

export function parseJson(text: string, extraDepth = 0): unknown {
  if (nestsDeeperThan(text, limits.json_depth + extraDepth)) {
    throw new ParlorError(
      'limit_exceeded',
      `JSON may be nested at most ${limits.json_depth} levels deep.`,
      { limit: 'json_depth' },
    )
  }
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''))
  } catch {
    // The parser's own message quotes the input, which may hold a password.
    throw new ParlorError('malformed', 'The frame is not valid JSON.')
  }
}

export function toEnvelope(value: unknown): Envelope {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new ParlorError('malformed', 'A frame must be a JSON object with a "type".')
  }
  return validate(envelope, value, 'malformed')
}

export function decodeRequest(text: string): Envelope {
  return toEnvelope(parseJson(text))
}

/** A frame from the server is one envelope or an array of them. */
export function decodeServerFrame(text: string): Envelope[] {
  const value = parseJson(text, WRAPPING_DEPTH)
  return (Array.isArray(value) ? value : [value]).map(toEnvelope)
}
