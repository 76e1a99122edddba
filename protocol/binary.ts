import { decodeFrame, encodeFrame, textOf } from './codecs'
import { parseJson, toEnvelope, type Envelope } from './envelope'

export function encodeBinary({ type, payload = {} }: Envelope): Uint8Array {
  return encodeFrame({ type, payload: new TextEncoder().encode(JSON.stringify(payload)) })
}

export function decodeBinary(bytes: Uint8Array): Envelope {
  const { type, payload } = decodeFrame(bytes)
  return toEnvelope({
    type,
    payload: payload.length ? parseJson(textOf(payload, 'payload'), -1) : {},
  })
}
