import { decodeFrame, encodeFrame, LONGEST_TYPE_BYTES, textOf } from '../../protocol/codecs'
import { parseJson, toEnvelope, type Envelope } from '../../protocol/envelope'
import { ParlorError } from '../../protocol/errors'
import { fitsFormat } from '../../protocol/routed'
import type { Incoming } from '../dispatch/dispatcher'

/** In JSON the envelope is one level of `json_depth`, and the codecs take the same payloads. */
const WITHOUT_ENVELOPE = -1

/**
 * A frame's payload is the envelope's, in JSON. Binary `data` travels as it is instead: the other
 * fields then follow the name in the frame's type, after a space.
 */
export function encodeBinary({ type: name, payload }: Envelope): Uint8Array {
  const { format, data } = (payload ?? {}) as { format?: unknown; data?: unknown }
  if (format === 'binary' && fitsFormat({ format, data })) {
    const fields = { ...(payload as object), format: undefined, data: undefined }
    const type = `${name} ${JSON.stringify(fields)}`
    if (Buffer.byteLength(type) <= LONGEST_TYPE_BYTES) {
      return encodeFrame({ type, payload: Buffer.from(data as string, 'base64') })
    }
  }
  return encodeFrame({ type: name, payload: Buffer.from(JSON.stringify(payload ?? {})) })
}

export function decodeBinary(frame: Uint8Array): Envelope {
  const { type, payload: bytes } = decodeFrame(frame)
  const space = type.indexOf(' ')
  if (space < 0) {
    const text = textOf(bytes, 'payload') || '{}'
    return toEnvelope({ type, payload: parseJson(text, WITHOUT_ENVELOPE) })
  }
  const fields = parseJson(type.slice(space + 1), WITHOUT_ENVELOPE)
  if (typeof fields !== 'object' || fields === null || Array.isArray(fields)) {
    throw new ParlorError(
      'malformed',
      'A space in a binary frame’s type is followed by a JSON object.',
    )
  }
  const data = Buffer.from(bytes).toString('base64')
  return toEnvelope({ type: type.slice(0, space), payload: { ...fields, format: 'binary', data } })
}

export function readBinaryFrame(frame: Uint8Array): Incoming {
  try {
    return { content: decodeBinary(frame) }
  } catch (error) {
    if (!(error instanceof ParlorError)) throw error
    return { content: error }
  }
}

let latest: { json: string; frame: Uint8Array } | null = null

/** Fan-out hands one text to all who hear an event, one after the other. They share its frame. */
export function eventFrame(json: string): Uint8Array {
  if (latest?.json !== json) latest = { json, frame: encodeBinary(JSON.parse(json) as Envelope) }
  return latest.frame
}
