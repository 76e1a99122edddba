import type { Socket } from 'node:net'
import { wire } from 'turn-server'
import { LARGEST_MESSAGE_BYTES, sourceOf, type Door } from './door'
import { Visitor, type Premises } from './visitor'

/** How long a connection may stay without an allocation. */
const STRANGER_MS = 15_000
/** Sound that waits behind more than this would be too late to play. */
const MOST_UNSENT_BYTES = 256 * 1024

/** On a stream every message ends on a multiple of four bytes, which turn-server leaves undone. */
function padded(bytes: Uint8Array): Uint8Array {
  const missing = -bytes.length & 3
  return missing === 0 ? bytes : Buffer.concat([bytes], bytes.length + missing)
}

/** Serves STUN and TURN on a connection until it closes. */
export function serveTcp(tcp: Socket, door: Door, premises: Premises): void {
  const source = sourceOf(tcp.remoteAddress ?? '', tcp.remotePort ?? 0)
  const visitor: Visitor = new Visitor(source, premises, {
    send(bytes) {
      if (tcp.writable && tcp.writableLength < MOST_UNSENT_BYTES) tcp.write(padded(bytes))
    },
    released: () => patience.refresh(),
  })
  const patience = setTimeout(() => visitor.allocated || tcp.destroy(), STRANGER_MS)

  let unread: Buffer = Buffer.alloc(0)
  tcp.on('data', (chunk: Buffer) => {
    unread = unread.length === 0 ? chunk : Buffer.concat([unread, chunk])
    for (;;) {
      const length = wire.stun_stream_frame_length(unread, 0, unread.length)
      if (length < 0 || length > LARGEST_MESSAGE_BYTES) return void tcp.destroy()
      if (length === 0 || length > unread.length) return
      const message = unread.subarray(0, length)
      unread = unread.subarray(length)
      if (door.admit(message, source, visitor.allocated)) visitor.hear(message)
      else if (!visitor.allocated) return void tcp.destroy()
    }
  })
  tcp.on('error', () => tcp.destroy())
  tcp.on('end', () => tcp.destroy())
  tcp.on('close', () => {
    visitor.close()
    clearTimeout(patience)
  })
  tcp.setNoDelay(true).resume()
}
