import type { SignalData } from 'simple-peer'

/** A part of one generation's negotiation or, without `signal`, a request for a later generation. */
export interface LinkMessage {
  generation: number
  signal?: SignalData
}

/** What each side says of itself, from peer to peer. */
export interface Showing {
  muted: boolean
  camera: boolean
  screen: boolean
}

export type PeerMessage =
  { type: 'bye' } | { type: 'signal'; signal: SignalData } | ({ type: 'showing' } & Showing)

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {}
}

function parse(data: string): Record<string, unknown> {
  try {
    return fieldsOf(JSON.parse(data))
  } catch {
    return {}
  }
}

/** Null for anything else than a description or a candidate, on which a peer would shut down. */
function signalOf(value: unknown): SignalData | null {
  const { type, sdp, candidate } = fieldsOf(value)
  if ((type === 'offer' || type === 'answer') && typeof sdp === 'string') return { type, sdp }
  if (typeof fieldsOf(candidate).candidate !== 'string') return null
  return { type: 'candidate', candidate: candidate as RTCIceCandidate }
}

export function parseLinkMessage(data: string): LinkMessage | null {
  const fields = parse(data)
  const { generation } = fields
  if (typeof generation !== 'number' || !Number.isSafeInteger(generation)) return null
  if (generation < 0) return null
  if (!('signal' in fields)) return { generation }
  const signal = signalOf(fields.signal)
  return signal && { generation, signal }
}

export function parsePeerMessage(data: string): PeerMessage | null {
  const { type, muted, camera, screen, signal: given } = parse(data)
  if (type === 'bye') return { type }
  if (type === 'showing') {
    return { type, muted: muted === true, camera: camera === true, screen: screen === true }
  }
  const signal = type === 'signal' ? signalOf(given) : null
  return signal && { type: 'signal', signal }
}
