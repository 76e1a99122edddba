import { ParlorError } from './errors'

export const SUBPROTOCOLS = {
  json: 'parlor.v1.json',
  binary: 'parlor.v1.binary',
}

const BINARY_TYPES = [
  'application/vnd.parlor.frame',
  'application/x-protobuf',
  'application/protobuf',
]
const HEAD_BYTES = 2
export const LONGEST_TYPE_BYTES = 0xffff

const encoder = new TextEncoder()
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

/** `[u16 big-endian length of the type][type in UTF-8][payload]`. It has no request id. */
export interface Frame {
  type: string
  payload: Uint8Array
}

/** The media type to answer in, or null for JSON, which any other content type stands for. */
export function binaryTypeOf(contentType = ''): string | null {
  const type = contentType.split(';', 1)[0]!.trim().toLowerCase()
  return BINARY_TYPES.includes(type) ? type : null
}

export function textOf(bytes: Uint8Array, what: string): string {
  try {
    return decoder.decode(bytes)
  } catch {
    throw new ParlorError('malformed', `A binary frame’s ${what} is not valid UTF-8.`)
  }
}

export function encodeFrame({ type, payload }: Frame): Uint8Array {
  const name = encoder.encode(type)
  if (name.length === 0 || name.length > LONGEST_TYPE_BYTES) {
    throw new ParlorError('malformed', 'A binary frame’s type has 1 to 65,535 bytes.')
  }
  const frame = new Uint8Array(HEAD_BYTES + name.length + payload.length)
  new DataView(frame.buffer).setUint16(0, name.length)
  frame.set(name, HEAD_BYTES)
  frame.set(payload, HEAD_BYTES + name.length)
  return frame
}

export function decodeFrame(frame: Uint8Array): Frame {
  const end = HEAD_BYTES + (frame[0] ?? 0) * 256 + (frame[1] ?? 0)
  if (end === HEAD_BYTES || end > frame.length) {
    throw new ParlorError(
      'malformed',
      'A binary frame is two bytes for the length of its type, the type, and the payload.',
    )
  }
  return { type: textOf(frame.subarray(HEAD_BYTES, end), 'type'), payload: frame.subarray(end) }
}
