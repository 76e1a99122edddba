import { decode, encode } from 'cborg'
import { ParlorError, type Failure } from '../../../protocol/errors'
import { limits } from '../../../protocol/limits'
import { channelIn, isRecord, postingIn, type Command, type Stamped } from './wire'

interface View {
  value: unknown
  /** Whether JSON holds all of it. */
  whole: boolean
}

function read(bytes: Uint8Array): unknown {
  try {
    return decode(bytes, { useMaps: true })
  } catch {
    throw new ParlorError('malformed', 'The frame is not valid CBOR.')
  }
}

/** In the given order: the library cannot sort every kind of key. */
function write(value: unknown): Uint8Array {
  return encode(value, { mapSorter: () => 0 })
}

/** Lua has tables with any keys, and one kind of string for text and for bytes. */
function viewOf(decoded: unknown): View {
  let whole = true
  const keyOf = (key: unknown, depth: number): string => {
    if (typeof key === 'string') return key
    whole = false
    // A table as a key has no name, and spelling it out would double its quotes at each level.
    const seen = see(key, depth)
    return typeof seen === 'string'
      ? seen
      : isRecord(seen) || Array.isArray(seen)
        ? 'table'
        : JSON.stringify(seen)
  }
  const see = (value: unknown, depth: number): unknown => {
    if (depth > limits.json_depth)
      throw new ParlorError('malformed', `CBOR may be nested ${limits.json_depth} levels deep.`)
    if (Array.isArray(value)) return value.map((item) => see(item, depth + 1))
    if (value instanceof Map) {
      const entries = [...(value as Map<unknown, unknown>)]
      return Object.fromEntries(
        entries.map(([key, item]) => [keyOf(key, depth + 1), see(item, depth + 1)]),
      )
    }
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value
    if (Number.isFinite(value)) return value
    whole = false
    if (value instanceof Uint8Array) return Buffer.from(value).toString()
    return typeof value === 'bigint' ? Number(value) : null
  }
  const value = see(decoded, 0)
  return { value, whole }
}

export function parseCborCommand(bytes: Uint8Array): Command {
  const frame = read(bytes)
  const { value } = viewOf(frame)
  const [type, body] = Array.isArray(value) ? (value as unknown[]) : []
  if (type === 'open' || type === 'close') return { type, channel: channelIn(body) }
  const [, given] = Array.isArray(frame) ? (frame as unknown[]) : []
  if (type !== 'message' || !isRecord(body) || !(given instanceof Map))
    throw new ParlorError(
      'malformed',
      'A command is an array: open, close or message, and its value.',
    )
  const entries = [...(given as Map<unknown, unknown>)]
  const [, message = null] = entries.find(([key]) => viewOf(key).value === 'message') ?? []
  const exact = viewOf(message).whole ? undefined : write(message)
  return { type, posting: { ...postingIn(body), exact } }
}

/** Null if it is no CBOR, which a program on the topic is free to claim. */
export function unpack(exact: Uint8Array): { message: unknown; exact: Uint8Array } | null {
  try {
    return { message: viewOf(read(exact)).value, exact }
  } catch {
    return null
  }
}

export function cborEvent({ extra, channel, message, exact, at, sender }: Stamped): Uint8Array {
  const stamps = { time: new Date(at).toISOString(), parlor_sender: sender }
  const keys = { ...extra, channel, message: exact ? read(exact) : message, ...stamps }
  return write(['message', keys])
}

export function cborError({ code, message }: Failure): Uint8Array {
  return write(['error', code === 'malformed' ? 'deserialization_failure' : code, message])
}
