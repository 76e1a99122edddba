import {
  STATUS_CODES,
  type IncomingHttpHeaders,
  type IncomingMessage,
  type ServerResponse,
} from 'node:http'
import type { Socket } from 'node:net'
import { WebSocketServer, type Server } from 'ws'
import { parseJson } from '../../protocol/envelope'
import { ParlorError, type Failure } from '../../protocol/errors'
import { readBody } from '../transport/body'
import { frameLimit, LimitedSocket } from '../transport/frames'
import { headFor } from '../transport/statuses'
import { frameTooLong } from './framing'
import { admitWeb, corsHeaders } from './origins'
import { explain, Peer, type Manner, type Talk } from './peer'
import { Session } from './session'
import type { Remote, Site } from './site'

export interface WebTarget extends Remote {
  /** Decoded, without empty ones: `/ws/a%20b/` gives `['ws', 'a b']`. */
  path: string[]
  query: URLSearchParams
  headers: IncomingHttpHeaders
  /** Of the `Authorization` header. */
  bearer: string | undefined
}

export interface WebRequest extends WebTarget {
  method: string
  /** Not signed in. It ends with the request. */
  session: Session
  /** Sign in first where you can: a stranger's body has the smaller limit, whatever `most` says. */
  body(most?: number): Promise<Buffer>
  json(): Promise<unknown>
}

export interface WebReply {
  status?: number
  headers?: Record<string, string>
  json?: unknown
  /** In place of `json`. Name its `Content-Type`. */
  body?: string | Buffer
}

type Accept = (peer: Peer) => Talk

export interface WebService extends Manner {
  /** Null answers 404. What it throws refuses the upgrade. */
  socket?(target: WebTarget): Promise<Accept | null> | Accept | null
  /** Null answers 404. */
  http?(request: WebRequest): Promise<WebReply | null> | WebReply | null
  /** The body that goes with an HTTP failure, in the protocol's own form. */
  failure?(failure: Failure): unknown
}

const BROKEN = 1006
const TOO_BIG = 1009
const MISSED_BEATS = 2
const LINGER_MS = 2000

function nothingHere(): ParlorError {
  return new ParlorError('not_found', 'There is nothing at that address.')
}

/** WebSockets and HTTP on one port. */
export class Web {
  private readonly upgrader: Server<typeof LimitedSocket>

  constructor(
    private readonly site: Site,
    private readonly service: WebService,
    private readonly welcome: (peer: Peer) => void,
  ) {
    this.upgrader = new WebSocketServer({
      noServer: true,
      clientTracking: false,
      maxPayload: site.around.services.limits.frame_bytes_before_sign_in,
      WebSocket: LimitedSocket,
    })
  }

  /** Never rejects. */
  async upgrade(request: IncomingMessage, tcp: Socket, head: Buffer): Promise<void> {
    tcp.on('error', () => tcp.destroy())
    try {
      const target = this.targetOf(request, admitWeb(request, this.site))
      const accept = await this.service.socket?.(target)
      if (!accept) throw nothingHere()
      this.upgrader.handleUpgrade(request, tcp, head, (ws) => this.open(ws, tcp, target, accept))
    } catch (error) {
      const { status = 500, json } = this.refusal(error)
      const body = JSON.stringify(json)
      const lines = [
        `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
        'Content-Type: application/json; charset=utf-8',
        `Content-Length: ${Buffer.byteLength(body)}`,
        'Connection: close',
      ]
      tcp.end(`${lines.join('\r\n')}\r\n\r\n${body}`, () => tcp.destroy())
    }
  }

  /** Never rejects. */
  async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    let cors = {}
    let reply: WebReply
    try {
      const remote = admitWeb(request, this.site)
      cors = corsHeaders(request)
      reply = request.method === 'OPTIONS' ? { status: 204 } : await this.serve(request, remote)
    } catch (error) {
      reply = this.refusal(error)
    }
    try {
      response.writeHead(reply.status ?? 200, {
        ...headFor(null).headers,
        ...cors,
        ...reply.headers,
      })
      response.end(reply.body ?? JSON.stringify(reply.json))
    } catch (error) {
      explain(error, this.site.around.services.log)
      response.destroy()
    }
  }

  private async serve(request: IncomingMessage, remote: Remote): Promise<WebReply> {
    const { allowances, limits } = this.site.around.services
    await allowances.spend('requests_per_second', `${this.site.name} ${remote.address}`)
    const target = this.targetOf(request, remote)
    const session = new Session(this.site, remote)
    let reading: Promise<Buffer> | undefined
    const read = async (wanted?: number): Promise<Buffer> => {
      const usual = this.service.largestFrame ?? frameLimit(limits, session.signedIn)
      const most = session.signedIn ? (wanted ?? usual) : usual
      const bytes = await readBody(request, most)
      if (bytes) return bytes
      throw frameTooLong(most)
    }
    const body = (most?: number): Promise<Buffer> => (reading ??= read(most))
    const json = async (): Promise<unknown> => parseJson((await body()).toString())
    try {
      const method = request.method ?? 'GET'
      const reply = await this.service.http?.({ ...target, method, session, body, json })
      if (reply) return reply
      throw nothingHere()
    } finally {
      await session.close()
    }
  }

  private targetOf({ url = '/', headers }: IncomingMessage, remote: Remote): WebTarget {
    const [path = '', ...query] = url.split('?')
    try {
      return {
        ...remote,
        path: path.split('/').filter(Boolean).map(decodeURIComponent),
        query: new URLSearchParams(query.join('?')),
        headers,
        bearer: /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1],
      }
    } catch {
      throw new ParlorError('malformed', 'The address is not properly percent-encoded.')
    }
  }

  private refusal(error: unknown): WebReply {
    const failure = explain(error, this.site.around.services.log)
    return { ...headFor(failure), json: this.service.failure?.(failure) ?? { error: failure } }
  }

  private open(ws: LimitedSocket, tcp: Socket, remote: Remote, accept: Accept): void {
    const { limits } = this.site.around.services
    const peer = new Peer(
      this.site,
      {
        send: (data) => ws.send(data),
        unsent: () => ws.bufferedAmount,
        end(code = 1000, reason = '') {
          // A close frame has room for 123 bytes.
          ws.close(code, [...reason].slice(0, Buffer.byteLength(reason) > 123 ? 30 : 123).join(''))
          setTimeout(() => ws.terminate(), LINGER_MS).unref()
        },
        cut: () => ws.terminate(),
        regulate(reading, largest) {
          ws.limitFrames(largest)
          if (!reading) ws.pause()
          else if (ws.isPaused) ws.resume()
        },
      },
      remote,
      this.service,
    )
    let bytesRead = 0
    let missed = 0
    const heartbeat = setInterval(() => {
      missed = tcp.bytesRead !== bytesRead || ws.isPaused ? 0 : missed + 1
      bytesRead = tcp.bytesRead
      if (missed >= MISSED_BEATS) ws.terminate()
      else ws.ping()
    }, limits.heartbeat_ms)
    ws.onTooLarge = () => {
      ws.onTooLarge = undefined
      peer.dismiss(frameTooLong(peer.largestFrame()), TOO_BIG)
    }
    ws.on('message', (data, binary) => peer.take(data as Buffer, binary))
    ws.on('ping', () => ws.bufferedAmount > limits.unsent_bytes && ws.terminate())
    ws.on('error', () => undefined)
    ws.on('close', (code) => {
      clearInterval(heartbeat)
      peer.hangUp(code !== BROKEN)
    })
    peer.begin(accept)
    this.welcome(peer)
  }
}
