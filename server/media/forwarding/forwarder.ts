import { createSocket, type Socket } from 'node:dgram'
import { once } from 'node:events'
import { isIPv4, isIPv6 } from 'node:net'
import type { IceUdpMuxListener } from 'node-datachannel'
import { ParlorError } from '../../../protocol/errors'
import type { Limits } from '../../../protocol/limits'
import { isLoopback } from '../../../protocol/links'
import type { Log } from '../../log'
import { RELAYED_IP } from '../relay/exchange'
import type { Library } from './link'
import { Session, type Participant } from './session'
import { Stage, type Voice } from './stage'

const HOST_PRIORITY = 2_130_706_431

export interface ForwarderOptions {
  /** The address to listen on, which may be a wildcard. */
  host: string
  /** Any free one is used if this is taken. */
  port: number
  log: Log
}

/** The relay takes any IPv4 address for the forwarder's, but Chromium relays to no name or loopback. */
function candidatesFor(reachedAs: string, port: number): string[] {
  const relayable = isIPv4(reachedAs) && !isLoopback(reachedAs)
  const direct = reachedAs === 'localhost' ? ['127.0.0.1', '::1'] : [reachedAs]
  return (relayable ? direct : [...direct, RELAYED_IP]).map(
    (address, rank) =>
      `candidate:${rank + 1} 1 UDP ${HOST_PRIORITY - 256 * rank} ${address} ${port} typ host`,
  )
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
  admit(participant: Participant, limits: Limits): void {
    const { channelId, sessionId, host } = participant
    const { bindAddress, port } = this
    const stage = this.stages.get(channelId) ?? new Stage(limits)
    const site = { library: this.running!.library, bindAddress, port, limits }
    this.stages.set(channelId, stage)
    this.sessions.set(sessionId, new Session(participant, stage, site, candidatesFor(host, port)))
  }

  signal(sessionId: string, data: string): void {
    this.sessions.get(sessionId)?.signal(data)
  }

  allow(sessionId: string, rights: Pick<Voice, 'speaks' | 'hears'>): void {
    const session = this.sessions.get(sessionId)
    if (session) Object.assign(session.voice, rights)
  }

  dismiss(sessionId: string): void {
    const session = this.sessions.get(sessionId)
    if (!session) return
    this.sessions.delete(sessionId)
    session.close()
    if (session.stage.voices.size === 0) this.stages.delete(session.participant.channelId)
  }

  async close(): Promise<void> {
    for (const sessionId of this.sessions.keys()) this.dismiss(sessionId)
    this.running?.listener.stop()
    await this.freePort()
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
