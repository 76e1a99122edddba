import { ParlorError } from '../../../protocol/errors'
import { frameTooLong, type Framer } from '../framing'

const MAGIC = Buffer.of(0xb0, 0x0b)
const LENGTH_END = 6
const HEAD_BYTES = 8
const TWO_BYTES = 254
const FOUR_BYTES = 255

export const MOST_REGIONS = 255
export const LARGEST_U16 = 0xffff

export interface Packet {
  id: number
  regions: Buffer[]
}

export function malformed(message: string): ParlorError {
  return new ParlorError('malformed', message)
}

export function u16(value: number): Buffer {
  const bytes = Buffer.alloc(2)
  bytes.writeUInt16BE(Math.min(value, LARGEST_U16))
  return bytes
}

export function readU16(region: Buffer | undefined): number {
  if (region?.length !== 2) throw malformed('A number takes two bytes.')
  return region.readUInt16BE()
}

function lengthSegment({ length }: Buffer): Buffer {
  if (length < TWO_BYTES) return Buffer.of(length)
  const width = length <= LARGEST_U16 ? 2 : 4
  const segment = Buffer.alloc(1 + width, width === 2 ? TWO_BYTES : FOUR_BYTES)
  segment.writeUIntBE(length, 1, width)
  return segment
}

export function encodePacket(id: number, parts: (Buffer | string)[]): Buffer {
  if (parts.length > MOST_REGIONS) throw new RangeError('A packet has too many regions.')
  const regions = parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : part))
  const head = Buffer.of(...MAGIC, 0, 0, 0, 0, id, regions.length)
  const packet = Buffer.concat([head, ...regions.map(lengthSegment), ...regions])
  packet.writeUInt32BE(packet.length, MAGIC.length)
  return packet
}

/** Null until enough of it is there to tell. */
function declaredLength(bytes: Buffer): number | null {
  if (!bytes.subarray(0, MAGIC.length).equals(MAGIC.subarray(0, bytes.length)))
    throw malformed('A packet starts with B0 0B.')
  if (bytes.length < LENGTH_END) return null
  const length = bytes.readUInt32BE(MAGIC.length)
  if (length < HEAD_BYTES) throw malformed('A packet cannot be shorter than its header.')
  return length
}

export function decodePacket(bytes: Buffer): Packet {
  const misfit = (): ParlorError => malformed('The lengths in a packet do not add up.')
  if (declaredLength(bytes) !== bytes.length) throw misfit()
  let at = LENGTH_END
  const take = (count: number): Buffer => {
    if (at + count > bytes.length) throw misfit()
    return bytes.subarray(at, (at += count))
  }
  const id = take(1).readUInt8()
  const lengths = Array.from({ length: take(1).readUInt8() }, () => {
    const first = take(1).readUInt8()
    if (first < TWO_BYTES) return first
    return first === TWO_BYTES ? take(2).readUInt16BE() : take(4).readUInt32BE()
  })
  const regions = lengths.map((length) => take(length))
  if (at !== bytes.length) throw misfit()
  return { id, regions }
}

export class PacketFramer implements Framer {
  private held: Buffer = Buffer.alloc(0);

  *push(chunk: Buffer, most: () => number): Iterable<Buffer> {
    this.held = Buffer.concat([this.held, chunk])
    for (let length; (length = declaredLength(this.held)) !== null;) {
      if (length > most()) throw frameTooLong(most())
      if (this.held.length < length) return
      const packet = this.held.subarray(0, length)
      this.held = this.held.subarray(length)
      yield packet
    }
  }
}
