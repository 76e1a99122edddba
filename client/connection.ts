import type { z } from 'zod'
import {
  events,
  isEventName,
  methods,
  type MethodName,
  type Params,
  type Reply,
  type ServerEvent,
} from '../protocol/contract'
import { decodeServerFrame, type Envelope } from '../protocol/envelope'
import { failure, ParlorError, toFailure } from '../protocol/errors'
import type { ServerAddress } from '../protocol/links'
import type { Greeting } from '../protocol/server'
import { validate } from '../protocol/validate'
import { Heartbeat } from './heartbeat'
import type { Dial, Socket } from './socket'

const GREETING_WAIT_MS = 10_000
/** A rate refusal up to this long is waited out. A longer one is for the person to see. */
const SHORT_WAIT_MS = 3000
const SHORTEST_WAIT_MS = 20

export interface ConnectionListener {
  event(event: ServerEvent): void
  /** Not called after `close`. */
  lost(error: ParlorError): void
}

/** `inOrder` runs before any event that follows the reply, which a promise cannot offer. */
export type Request = <Name extends MethodName>(
  name: Name,
  params: Params<Name>,
  inOrder?: (reply: Reply<Name>) => void,
) => Promise<Reply<Name>>

interface Pending {
  request: Envelope
  accept(payload: unknown): void
  reject(error: ParlorError): void
}

/** Checks what a server sent. An unknown value of an enum passes: the server may be newer. */
function expect<Schema extends z.ZodType>(schema: Schema, payload: unknown): z.output<Schema> {
  const issues = schema.safeParse(payload).error?.issues ?? []
  if (issues.some((issue) => issue.code !== 'invalid_value')) {
    throw new ParlorError('malformed', 'The server sent something that this app cannot read.')
  }
  return payload as z.output<Schema>
}

/** The life of one socket: its greeting, its requests and their replies, and its events. */
export class Connection {
  readonly greeting: Promise<Greeting>
  private readonly socket: Socket
  private readonly heartbeat: Heartbeat
  private readonly pending = new Map<string, Pending>()
  private greet!: { resolve(greeting: Greeting): void; reject(error: ParlorError): void }
  private requests = 0
  private ended: ParlorError | null = null

  constructor(
    dial: Dial,
    address: ServerAddress,
    private readonly listener: ConnectionListener,
  ) {
    const { host } = new URL(address.url)
    this.greeting = new Promise((resolve, reject) => (this.greet = { resolve, reject }))
    this.greeting.catch(() => undefined)
    this.heartbeat = new Heartbeat(GREETING_WAIT_MS, {
      ping: () => void this.request('ping', {}).catch(() => undefined),
      silent: () => this.drop(new ParlorError('offline', `${host} does not answer.`)),
    })
    this.socket = dial(address, {
      frame: (text) => this.receive(text),
      activity: () => this.heartbeat.heard(),
      closed: (error) =>
        this.drop(
          error instanceof ParlorError
            ? error
            : new ParlorError('offline', `The connection to ${host} was lost.`),
        ),
    })
  }

  get open(): boolean {
    return !this.ended
  }

  readonly request: Request = (name, params, inOrder) =>
    new Promise((resolve, reject) => {
      if (this.ended) throw new ParlorError('offline', this.ended.message)
      // Refused here, an oversized field gets its own error and does not cost the socket.
      validate(methods[name].params, params)
      const request_id = String(++this.requests)
      const request = { type: name, request_id, payload: params }
      this.pending.set(request_id, {
        request,
        reject,
        accept: (payload) => {
          const reply = expect(methods[name].reply, payload) as Reply<typeof name>
          inOrder?.(reply)
          resolve(reply)
        },
      })
      this.socket.send(JSON.stringify(request))
    })

  /** After sleep or a change of network, the socket may be dead without knowing it. */
  probe(): void {
    this.heartbeat.probe()
  }

  close(): void {
    if (this.end(new ParlorError('offline', 'The connection was closed.'))) this.socket.close()
  }

  private drop(error: ParlorError): void {
    if (!this.end(error)) return
    this.socket.abort()
    this.listener.lost(error)
  }

  private end(error: ParlorError): boolean {
    if (this.ended) return false
    this.ended = error
    this.heartbeat.stop()
    this.greet.reject(error)
    // The server may or may not have acted on these, which is what `offline` means to a caller.
    for (const pending of this.pending.values())
      pending.reject(new ParlorError('offline', error.message))
    this.pending.clear()
    return true
  }

  private receive(text: string): void {
    if (this.ended) return
    this.heartbeat.heard()
    try {
      for (const envelope of decodeServerFrame(text)) if (!this.ended) this.route(envelope)
    } catch (error) {
      // Going on would leave a hole in the state. A new socket starts from a snapshot.
      const cause = toFailure(error).message
      this.drop(new ParlorError('malformed', `This does not seem to be a Parlor server. ${cause}`))
    }
  }

  private route({ type, request_id, payload }: Envelope): void {
    if (type === 'ok' || type === 'error') {
      if (request_id) this.settle(request_id, type, payload)
    } else if (isEventName(type)) {
      const event = { type, payload: expect(events[type], payload) } as ServerEvent
      if (event.type === 'server.greeting') {
        this.heartbeat.start(event.payload.limits.heartbeat_ms)
        this.greet.resolve(event.payload)
      }
      this.listener.event(event)
    }
  }

  private settle(id: string, type: 'ok' | 'error', payload: unknown): void {
    const pending = this.pending.get(id)
    if (!pending) return
    if (type === 'ok') pending.accept(payload)
    else {
      const refusal = expect(failure, payload)
      const wait = Math.max(refusal.retry_after_ms ?? Infinity, SHORTEST_WAIT_MS)
      if (refusal.code === 'rate_limited' && wait <= SHORT_WAIT_MS) {
        setTimeout(() => this.ended ?? this.socket.send(JSON.stringify(pending.request)), wait)
        return
      }
      pending.reject(ParlorError.received(refusal))
    }
    this.pending.delete(id)
  }
}
