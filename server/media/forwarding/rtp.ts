export const OPUS = 111
export const LEVEL_EXTENSION = 1
export const SAMPLES_PER_MS = 48

const HEADER_BYTES = 12
const ONE_BYTE_EXTENSIONS = 0xbede
/** In −dBov. A sender that reports no level counts as speaking in a normal voice. */
const USUAL_LEVEL = 30

export interface Packet {
  ssrc: number
  sequence: number
  timestamp: number
  marker: boolean
  /** From 0, the loudest, to 127 for silence. */
  level: number
  payload: Buffer
}

function levelIn(extensions: Buffer): number {
  for (let at = 0; at + 1 < extensions.length;) {
    const head = extensions[at]!
    if (head >> 4 === LEVEL_EXTENSION) return extensions[at + 1]! & 0x7f
    at += head === 0 ? 1 : 2 + (head & 0x0f)
  }
  return USUAL_LEVEL
}

/** Null for anything but a whole Opus packet. */
export function readPacket(bytes: Buffer): Packet | null {
  if (bytes.length < HEADER_BYTES) return null
  const [first, second] = [bytes[0]!, bytes[1]!]
  if (first >> 6 !== 2 || (second & 0x7f) !== OPUS) return null
  let start = HEADER_BYTES + 4 * (first & 0x0f)
  let level = USUAL_LEVEL
  if (first & 0x10) {
    if (start + 4 > bytes.length) return null
    const end = start + 4 + 4 * bytes.readUInt16BE(start + 2)
    if (bytes.readUInt16BE(start) === ONE_BYTE_EXTENSIONS) {
      level = levelIn(bytes.subarray(start + 4, end))
    }
    start = end
  }
  const end = bytes.length - (first & 0x20 ? bytes.at(-1)! : 0)
  if (start >= end) return null
  return {
    ssrc: bytes.readUInt32BE(8),
    sequence: bytes.readUInt16BE(2),
    timestamp: bytes.readUInt32BE(4),
    marker: second >= 0x80,
    level,
    payload: bytes.subarray(start, end),
  }
}

export function writePacket(packet: Packet): Buffer {
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + 8 + packet.payload.length)
  bytes[0] = 0x90
  bytes[1] = OPUS | (packet.marker ? 0x80 : 0)
  renumber(bytes, packet.sequence)
  bytes.writeUInt32BE(packet.timestamp >>> 0, 4)
  bytes.writeUInt32BE(packet.ssrc, 8)
  bytes.set([0xbe, 0xde, 0, 1, LEVEL_EXTENSION << 4, packet.level, 0, 0], HEADER_BYTES)
  packet.payload.copy(bytes, HEADER_BYTES + 8)
  return bytes
}

export function renumber(bytes: Buffer, sequence: number): void {
  bytes.writeUInt16BE(sequence & 0xffff, 2)
}

/** How far `to` is ahead of `from`, where sequence numbers wrap around. */
export function stepsBetween(from: number, to: number): number {
  return ((to - from) << 16) >> 16
}
