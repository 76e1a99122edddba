import type { Socket } from 'node:net'
import type { WebSocket } from 'ws'
import { eventFrame } from './binary'
import { forgetTextFrame, textFrameHead, textFrameOf, type Envelopes } from './text-frames'

/** JSON, or a binary frame. */
type Encoded = Envelopes | Uint8Array

/**
 * A write costs about the same however much it carries. So a round of writes to this many sockets
 * is followed by a rest, in which events gather. An answer does not wait for its end.
 */
const RESTS_FROM_SOCKETS = 200
const REST_SHARE = 0.5
const LONGEST_REST_MS = 50

let waiting: Outlet[] = []
let answering: Outlet[] = []
let scheduled = false
let resting = false

function schedule(): void {
  if (scheduled) return
  scheduled = true
  setImmediate(writeRound)
}

function endRest(): void {
  resting = false
  if (waiting.length > 0) schedule()
}

function writeRound(): void {
  scheduled = false
  const started = performance.now()
  const due = resting ? answering : waiting
  answering = []
  if (!resting) waiting = []
  for (const outlet of due) outlet.flush()
  forgetTextFrame()
  if (resting || due.length < RESTS_FROM_SOCKETS) return
  resting = true
  setTimeout(endRest, Math.min((performance.now() - started) * REST_SHARE, LONGEST_REST_MS))
}

/** Gathers what is bound for one socket, and writes it at most once for each turn of the event loop. */
export class Outlet {
  private pending: Encoded[] | null = null
  private held: Encoded[] | null = null

  constructor(
    private readonly socket: WebSocket,
    /** The stream under it. Without compression ws queues nothing, so both can write to it in turn. */
    private readonly stream: Socket,
    private readonly unsentLimit: number,
    private readonly speaksBinary: boolean,
  ) {}

  answer(encoded: string | Uint8Array): void {
    this.send(encoded)
    answering.push(this)
    schedule()
  }

  /** For JSON whose pieces other sockets are sent too. They are not copied. */
  answerInPieces(pieces: Buffer[]): void {
    this.flush()
    if (this.socket.readyState !== this.socket.OPEN) return
    this.stream.cork()
    this.stream.write(textFrameHead(pieces.reduce((sum, { length }) => sum + length, 0)))
    for (const piece of pieces) this.stream.write(piece)
    this.stream.uncork()
  }

  /** In the socket's own codec. */
  inCodec(json: string): string | Uint8Array {
    return this.speaksBinary ? eventFrame(json) : json
  }

  sendEvent(json: string): void {
    this.sendOrHold(this.inCodec(json))
  }

  sendEvents(jsons: string[]): void {
    if (this.speaksBinary) for (const json of jsons) this.sendEvent(json)
    else this.sendOrHold(jsons)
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
    const { pending } = this
    this.pending = null
    this.dropIfBehind()
    if (!pending || this.socket.readyState !== this.socket.OPEN) return
    if (!this.speaksBinary) return void this.stream.write(textFrameOf(pending as Envelopes[]))
    // A binary frame holds one envelope, but they still leave in one write.
    this.stream.cork()
    for (const encoded of pending as (string | Uint8Array)[]) this.socket.send(encoded)
    this.stream.uncork()
  }

  private sendOrHold(encoded: Encoded): void {
    if (this.held) this.held.push(encoded)
    else this.send(encoded)
  }

  private send(encoded: Encoded): void {
    if (this.pending) return void this.pending.push(encoded)
    this.pending = [encoded]
    waiting.push(this)
    if (!resting) schedule()
  }
}
