import { createSocket, type Socket } from 'node:dgram'
import { once } from 'node:events'
import { isIPv6 } from 'node:net'
import type { IceUdpMuxListener } from 'node-datachannel'
import { ParlorError } from '../../../protocol/errors'
import type { ForwarderSignal } from '../../../protocol/forwarding'
import { limits as usualLimits, type Limits } from '../../../protocol/limits'
import { isWildcard } from '../../links'
import type { Log } from '../../log'
import { Link, type Library } from './link'
import { Stage, type Voice } from './stage'

const HOST_PRIORITY = 2_130_706_431

export interface ForwarderOptions {
  /** The address to listen on, which may be a wildcard. */
  host: string
  /** Any free one is used if this is taken. */
  port: number
  log: Log
  limits?: Limits
}

export interface Participant {
  channelId: string
  sessionId: string
  userId: string
  /** The name or address by which they reached the server. */
  host: string
  signal(data: string): void
  failed(): void
}

interface Session {
  channelId: string
  link: Link
  stage: Stage
  voice: Voice
}

/** Passes each speaker's packets on to the others in a voice channel, all on one UDP port. */
export class Forwarder {
  readonly port: number
  private readonly sessions = new Map<string, Session>()
  private readonly stages = new Map<string, Stage>()
  private readonly bindAddress: string | undefined
  private running: { library: Library; listener: IceUdpMuxListener } | null = null

  /** `placeholder` holds the port until the first join, as most servers need the library seldom. */
  constructor(
    private placeholder: Socket | null,
    private readonly options: ForwarderOptions,
  ) {
    this.port = placeholder!.address().port
    this.bindAddress = options.host === '::' ? undefined : options.host
  }

  /** Throws where the library has no binary. The rest of the server works without it. */
  async prepare(): Promise<void> {
    if (this.running) return
    try {
      const library = await import('node-datachannel')
      await this.freePort()
      const listener = new library.IceUdpMuxListener(this.port, this.bindAddress)
      // This is what keeps the port bound while nobody is connected.
      listener.onUnhandledStunRequest(() => undefined)
      this.running = { library, listener }
    } catch (error) {
      this.options.log.error({ err: error }, 'Could not start forwarding voice')
      const message = 'Voice channels do not work on this server. Its log has the details.'
      throw new ParlorError('unavailable', message)
    }
  }

  /** After `prepare`. They neither speak nor hear until `allow` says so. */
  connect(participant: Participant): void {
    const { channelId, sessionId, userId, host } = participant
    const { limits = usualLimits, log } = this.options
    const tell = (signal: ForwarderSignal): void => participant.signal(JSON.stringify(signal))
    const stage = this.stages.get(channelId) ?? new Stage(limits)
    let link: Link
    try {
      link = new Link(this.running!.library, {
        bindAddress: this.bindAddress,
        port: this.port,
        limits,
        received: (packet, now) => stage.receive(voice, packet, now),
        failed: () => participant.failed(),
      })
    } catch (error) {
      log.error({ err: error }, 'Could not connect someone to a voice channel')
      return participant.failed()
    }
    tell({ type: 'offer', sdp: link.offer, candidates: this.candidatesFor(host) })
    const voice = stage.enter(userId, {
      send: (slot, bytes) => link.send(slot, bytes),
      slotsChanged: (user_ids) => tell({ type: 'slots', user_ids }),
    })
    this.stages.set(channelId, stage)
    this.sessions.set(sessionId, { channelId, link, stage, voice })
  }

  signal(sessionId: string, data: string): void {
    this.sessions.get(sessionId)?.link.answer(data)
  }

  allow(sessionId: string, rights: Pick<Voice, 'speaks' | 'hears'>): void {
    const session = this.sessions.get(sessionId)
    if (session) Object.assign(session.voice, rights)
  }

  disconnect(sessionId: string): void {
    const session = this.sessions.get(sessionId)
    if (!session) return
    const { channelId, link, stage, voice } = session
    this.sessions.delete(sessionId)
    link.close()
    stage.exit(voice)
    if (stage.voices.size === 0) this.stages.delete(channelId)
  }

  async close(): Promise<void> {
    for (const { link } of this.sessions.values()) link.close()
    this.sessions.clear()
    this.running?.listener.stop()
    await this.freePort()
  }

  /** The second is for the relay, which runs on this computer. */
  private candidatesFor(reachedAs: string): string[] {
    const { host } = this.options
    const addresses = new Set([
      reachedAs.replace(/^\[|\]$/g, ''),
      isWildcard(host) ? '127.0.0.1' : host,
    ])
    return [...addresses].map(
      (address, rank) =>
        `candidate:${rank + 1} 1 UDP ${HOST_PRIORITY - 256 * rank} ${address} ${this.port} typ host`,
    )
  }

  private async freePort(): Promise<void> {
    const { placeholder } = this
    this.placeholder = null
    if (placeholder) await once(placeholder.close(), 'close')
  }
}

async function hold(host: string, port: number): Promise<Socket> {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4')
  try {
    await once(socket.bind(port, host), 'listening')
    return socket
  } catch (error) {
    socket.close()
    throw error
  }
}

export async function startForwarder(options: ForwarderOptions): Promise<Forwarder> {
  const { host, port } = options
  return new Forwarder(await hold(host, port).catch(() => hold(host, 0)), options)
}
