import { z } from 'zod'
import { parseJson } from '../../../protocol/envelope'
import { ParlorError } from '../../../protocol/errors'
import { validate } from '../../../protocol/validate'
import { frameTooLong, type Framer } from '../framing'

export const INVOCATION = 1
export const COMPLETION = 3
const STREAM_INVOCATION = 4
export const PING = 6
export const CLOSE = 7

const SEPARATOR = '\x1e'
const LATEST_VERSION = 2

const handshake = z.object({ protocol: z.string(), version: z.int() })
const typed = z.looseObject({ type: z.int() })
const invocation = z.object({
  type: z.int(),
  invocationId: z.string().max(100).nullish(),
  target: z.string().max(100),
  arguments: z.array(z.unknown()),
})

export type Invocation = z.infer<typeof invocation>

/** A WebSocket's frame can hold several records, or a part of one. */
export class RecordFramer implements Framer {
  /** A copy, since a slice of one byte would keep the whole read that it came in. */
  private held: Buffer = Buffer.alloc(0)
  private bytes = 0;

  *push(chunk: Buffer, most: () => number): Iterable<Buffer> {
    for (let start = 0; start < chunk.length;) {
      const found = chunk.indexOf(SEPARATOR, start)
      const end = found < 0 ? chunk.length : found
      const total = this.bytes + end - start
      if (total > most()) throw frameTooLong(most())
      if (total > this.held.length)
        this.held = Buffer.concat([this.held], Math.max(total, 2 * this.held.length))
      this.bytes += chunk.copy(this.held, this.bytes, start, end)
      if (found < 0) return
      const record = this.held.subarray(0, total)
      this.held = Buffer.alloc(0)
      this.bytes = 0
      yield record
      start = found + 1
    }
  }
}

/** JSON escapes the separator, so no text can end a record. */
export function encodeRecord(record: object): string {
  return JSON.stringify(record) + SEPARATOR
}

export function checkHandshake(text: string): void {
  const { protocol, version } = validate(handshake, parseJson(text), 'malformed')
  if (protocol.toLowerCase() !== 'json' || version > LATEST_VERSION)
    throw new ParlorError('malformed', 'Only the hub protocol “json” is supported.')
}

/** Null for a record that asks for nothing, such as a ping, or a type from a later version. */
export function parseRecord(text: string): Invocation | 'close' | null {
  const record = validate(typed, parseJson(text), 'malformed')
  if (record.type === CLOSE) return 'close'
  if (record.type !== INVOCATION && record.type !== STREAM_INVOCATION) return null
  return validate(invocation, record, 'malformed')
}
