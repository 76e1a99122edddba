import { once } from 'node:events'
import { WebSocket, type ClientOptions } from 'ws'
import {
  events,
  isEventName,
  methods,
  type EventName,
  type EventPayload,
  type MethodName,
  type Params,
  type Reply,
} from '../../protocol/contract'
import { decodeServerFrame, SOCKET_PATH, type Envelope } from '../../protocol/envelope'
import { failure, ParlorError, type Failure } from '../../protocol/errors'

const PATIENCE_MS = 10_000

/** A WebSocket with nothing of the app's client in it. It holds the server to the contract. */
export class RawSocket {
  /** Every envelope so far, in order. */
  readonly received: Envelope[] = []
  readonly frames: string[] = []
  /** Resolves with the close code. */
  readonly closed: Promise<number>
  private readonly taken = new Set<Envelope>()
  private readonly watchers = new Set<() => void>()
  private requests = 0

  private constructor(readonly ws: WebSocket) {
    ws.on('message', (data: Buffer) => {
      this.frames.push(data.toString())
      this.received.push(...decodeServerFrame(data.toString()))
      for (const watcher of this.watchers) watcher()
    })
    ws.on('error', () => undefined)
    this.closed = new Promise((resolve) => ws.on('close', resolve))
    void this.closed.then(() => this.watchers.forEach((watcher) => watcher()))
  }

  static async open(url: string, options: ClientOptions = {}): Promise<RawSocket> {
    const socket = new RawSocket(new WebSocket(url.replace(/^http/, 'ws') + SOCKET_PATH, options))
    await once(socket.ws, 'open')
    await socket.take(() => true, 'a greeting')
    return socket
  }

  /** Sends anything as a request, and resolves with the answer. */
  ask(type: string, payload?: unknown): Promise<Envelope> {
    const request_id = String(++this.requests)
    this.ws.send(JSON.stringify({ type, request_id, payload }))
    return this.take((envelope) => envelope.request_id === request_id, `an answer to ${type}`)
  }

  /** Resolves with the reply, or rejects with a `ParlorError`. */
  async request<Name extends MethodName>(name: Name, params?: Params<Name>): Promise<Reply<Name>> {
    const { type, payload } = await this.ask(name, params)
    if (type === 'error') throw ParlorError.received(failure.parse(payload))
    methods[name].reply.parse(payload)
    return payload as Reply<Name>
  }

  /** Resolves with the failure of a request that must be refused. */
  async refusal(name: string, params?: unknown): Promise<Failure> {
    const { type, payload } = await this.ask(name, params)
    if (type !== 'error') throw new Error(`${name} was not refused.`)
    return failure.parse(payload)
  }

  /** The earliest such event that no call has returned yet, waiting for it if need be. */
  async next<Name extends EventName>(
    name: Name,
    matches: (payload: EventPayload<Name>) => boolean = () => true,
  ): Promise<EventPayload<Name>> {
    const wanted = ({ type, payload }: Envelope) =>
      type === name && matches(payload as EventPayload<Name>)
    return events[name].parse((await this.take(wanted, name)).payload) as EventPayload<Name>
  }

  /** Every event so far, once all that the server had committed has arrived. */
  async eventsSoFar(): Promise<Envelope[]> {
    await this.ask('invite.check', { code: 'a read waits for earlier commits' })
    return this.received.filter(({ type }) => isEventName(type) && type !== 'server.greeting')
  }

  take(wanted: (envelope: Envelope) => boolean, what = 'an envelope'): Promise<Envelope> {
    return new Promise((resolve, reject) => {
      let looked = 0
      const finish = (outcome: Envelope | Error) => {
        clearTimeout(timer)
        this.watchers.delete(look)
        if (outcome instanceof Error) return reject(outcome)
        this.taken.add(outcome)
        resolve(outcome)
      }
      const look = () => {
        const found = this.received.slice(looked).find((one) => wanted(one) && !this.taken.has(one))
        looked = this.received.length
        if (found) finish(found)
        else if (this.ws.readyState === WebSocket.CLOSED)
          finish(new Error(`Closed before ${what}.`))
      }
      const timer = setTimeout(() => finish(new Error(`Still waiting for ${what}.`)), PATIENCE_MS)
      this.watchers.add(look)
      look()
    })
  }

  async close(): Promise<void> {
    this.ws.close(1000)
    await this.closed
  }
}
