import { concatBytes } from '@noble/hashes/utils.js'
import { decode, encode } from '../../protocol/crypto/keys'
import { ParlorError } from '../../protocol/errors'

/*
 * RFC 8188's `aes128gcm`, without a key id or padding. Every record but the last is full, so any
 * byte's place follows from the file's size. A file's key holds its salt too, so a range needs no header.
 */

const RECORD_BYTES = 65_536
const HEADER_BYTES = 21
const KEY_BYTES = 16
/** The delimiter and the tag. */
const OVERHEAD_BYTES = 17
const [MORE, FINAL] = [1, 2]

type Bytes = Uint8Array<ArrayBuffer>
type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>
type Key = Awaited<ReturnType<typeof crypto.subtle.importKey>>

/** Both included. */
export interface Span {
  first: number
  last: number
}

export function newFileKey(): string {
  return encode(crypto.getRandomValues(new Uint8Array(2 * KEY_BYTES)))
}

function countRecords(size: number, recordBytes: number): number {
  return Math.max(1, Math.ceil(size / (recordBytes - OVERHEAD_BYTES)))
}

export function sealedSize(size: number, recordBytes = RECORD_BYTES): number {
  return HEADER_BYTES + size + OVERHEAD_BYTES * countRecords(size, recordBytes)
}

/** The size of the largest file that takes at most `room` once it is encrypted. */
export function largestWithin(room: number): number {
  const body = room - HEADER_BYTES
  const rest = Math.max(0, (body % RECORD_BYTES) - OVERHEAD_BYTES)
  return Math.max(0, Math.floor(body / RECORD_BYTES) * (RECORD_BYTES - OVERHEAD_BYTES) + rest)
}

function damaged(): ParlorError {
  return new ParlorError(
    'malformed',
    'This file is damaged, or was changed after it was sent. Ask its sender to send it again.',
  )
}

/** Cuts a stream into pieces of given lengths. */
class Cutter {
  private readonly chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>
  private held: Uint8Array = new Uint8Array()

  constructor(source: Chunks) {
    this.chunks =
      Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]()
  }

  /** Shorter only where the stream ends. */
  async take(length: number): Promise<Bytes> {
    const piece = new Uint8Array(length)
    let filled = 0
    while (filled < length) {
      if (this.held.length === 0) {
        const next = await this.chunks.next()
        if (next.done) break
        this.held = next.value
      }
      const part = this.held.subarray(0, length - filled)
      piece.set(part, filled)
      filled += part.length
      this.held = this.held.subarray(part.length)
    }
    return piece.subarray(0, filled)
  }

  async ended(): Promise<boolean> {
    return (await this.take(1)).length === 0
  }

  async close(): Promise<void> {
    await this.chunks.return?.()
  }
}

/** One file's encryption. The same key and content always give the same bytes. */
export class FileCipher {
  private constructor(
    private readonly key: Key,
    private readonly nonce: Bytes,
    private readonly header: Bytes,
    private readonly size: number,
    private readonly recordBytes: number,
  ) {}

  static async of(fileKey: string, size: number, recordBytes = RECORD_BYTES): Promise<FileCipher> {
    if (!/^[\w-]{43}$/.test(fileKey)) throw damaged()
    const { subtle } = crypto
    const given = new Uint8Array(decode(fileKey))
    const salt = given.slice(KEY_BYTES)
    const material = await subtle.importKey('raw', given.slice(0, KEY_BYTES), 'HKDF', false, [
      'deriveBits',
    ])
    const derive = async (purpose: string, bits: number): Promise<Bytes> => {
      const info = new TextEncoder().encode(`Content-Encoding: ${purpose}\0`)
      const how = { name: 'HKDF', hash: 'SHA-256', salt, info }
      return new Uint8Array(await subtle.deriveBits(how, material, bits))
    }
    const secret = await derive('aes128gcm', 128)
    const key = await subtle.importKey('raw', secret, 'AES-GCM', false, ['encrypt', 'decrypt'])
    const header = new Uint8Array(HEADER_BYTES)
    header.set(salt)
    new DataView(header.buffer).setUint32(salt.length, recordBytes)
    return new FileCipher(key, await derive('nonce', 96), header, size, recordBytes)
  }

  /** Refuses content of any other size, which would put a nonce to a second use. */
  async *encrypt(content: Chunks): AsyncIterable<Uint8Array> {
    const cutter = new Cutter(content)
    try {
      yield this.header
      for (let index = 0; index <= this.final; index++) {
        const [length, final] = [this.lengthOf(index), index === this.final]
        const plain = await cutter.take(length)
        if (plain.length < length || (final && !(await cutter.ended()))) throw damaged()
        const record = new Uint8Array(concatBytes(plain, Uint8Array.of(final ? FINAL : MORE)))
        yield new Uint8Array(await crypto.subtle.encrypt(this.forRecord(index), this.key, record))
      }
    } finally {
      await cutter.close()
    }
  }

  /** The encrypted bytes that `decrypt` needs for these plain ones. */
  cover({ first, last }: Span): Span {
    const startOf = (index: number): number => HEADER_BYTES + index * this.recordBytes
    const end = Math.min(startOf(this.indexOf(last) + 1), sealedSize(this.size, this.recordBytes))
    return { first: startOf(this.indexOf(first)), last: end - 1 }
  }

  /** Of the whole file, or of `cover(span)`. No byte is given before its record is found genuine. */
  async *decrypt(sealed: Chunks, span?: Span): AsyncIterable<Uint8Array> {
    const cutter = new Cutter(sealed)
    const { first, last } = span ?? { first: 0, last: Math.max(0, this.size - 1) }
    try {
      if (!span && encode(await cutter.take(HEADER_BYTES)) !== encode(this.header)) throw damaged()
      for (let index = this.indexOf(first); index <= this.indexOf(last); index++) {
        const plain = await this.open(index, cutter)
        const start = index * this.room
        yield plain.subarray(Math.max(0, first - start), last + 1 - start)
      }
      if (!(await cutter.ended())) throw damaged()
    } finally {
      await cutter.close()
    }
  }

  private get room(): number {
    return this.recordBytes - OVERHEAD_BYTES
  }

  private get final(): number {
    return countRecords(this.size, this.recordBytes) - 1
  }

  private indexOf(position: number): number {
    return Math.floor(position / this.room)
  }

  private lengthOf(index: number): number {
    return Math.min(this.room, this.size - index * this.room)
  }

  private forRecord(index: number): { name: string; iv: Bytes } {
    const iv = this.nonce.slice()
    const view = new DataView(iv.buffer)
    view.setBigUint64(4, view.getBigUint64(4) ^ BigInt(index))
    return { name: 'AES-GCM', iv }
  }

  private async open(index: number, cutter: Cutter): Promise<Uint8Array> {
    const length = this.lengthOf(index)
    const record = await cutter.take(length + OVERHEAD_BYTES)
    const opened = await crypto.subtle
      .decrypt(this.forRecord(index), this.key, record)
      .catch(() => new ArrayBuffer(0))
    const plain = new Uint8Array(opened)
    if (plain[length] !== (index === this.final ? FINAL : MORE)) throw damaged()
    return plain.subarray(0, length)
  }
}
