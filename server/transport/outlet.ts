import type { Socket } from 'node:net'
import type { WebSocket } from 'ws'
import { eventFrame } from './binary'

/** An envelope in JSON, or a binary frame. */
type Encoded = string | Uint8Array

const waiting = new Set<Outlet>()

/** Sockets in one room mostly have the same envelopes pending, and can share the frame. */
let latest: { envelopes: string[]; frame: Buffer } | null = null

function frameOf(envelopes: string[]): Buffer {
  const earlier = latest?.envelopes
  const same =
    earlier?.length === envelopes.length && envelopes.every((one, at) => one === earlier[at])
  if (!latest || !same) {
    const text = envelopes.length === 1 ? envelopes[0]! : `[${envelopes.join(',')}]`
    latest = { envelopes, frame: Buffer.from(text) }
  }
  return latest.frame
}

function flushAll(): void {
  for (const outlet of waiting) outlet.flush()
  latest = null
}

/** Gathers what is bound for one socket, and writes it once for each turn of the event loop. */
export class Outlet {
  private pending: Encoded[] = []
  private held: Encoded[] | null = null

  constructor(
    private readonly socket: WebSocket,
    private readonly unsentLimit: number,
    /** The stream under a socket that speaks the binary codec. */
    private readonly binaryStream: Socket | null,
  ) {}

  send(encoded: Encoded): void {
    if (this.pending.push(encoded) > 1) return
    if (waiting.size === 0) setImmediate(flushAll)
    waiting.add(this)
  }

  /** In the socket's own codec. */
  inCodec(json: string): Encoded {
    return this.binaryStream ? eventFrame(json) : json
  }

  sendEvent(json: string): void {
    const encoded = this.inCodec(json)
    if (this.held) this.held.push(encoded)
    else this.send(encoded)
  }

  holdEvents(): void {
    this.held ??= []
  }

  releaseEvents(): void {
    for (const encoded of this.held ?? []) this.send(encoded)
    this.held = null
  }

  /** No close frame is tried: it would wait behind all that the reader has not taken. */
  dropIfBehind(): void {
    if (this.socket.bufferedAmount > this.unsentLimit) this.socket.terminate()
  }

  flush(): void {
    const envelopes = this.pending
    this.pending = []
    waiting.delete(this)
    this.dropIfBehind()
    if (envelopes.length === 0 || this.socket.readyState !== this.socket.OPEN) return
    if (!this.binaryStream) {
      return this.socket.send(frameOf(envelopes as string[]), { binary: false })
    }
    // A binary frame holds one envelope, but they still leave in one write.
    this.binaryStream.cork()
    for (const encoded of envelopes) this.socket.send(encoded)
    this.binaryStream.uncork()
  }
}
