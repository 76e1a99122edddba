import { ParlorError, type Failure } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import type { Kit, OpenChannel } from '../kit'
import type { Frame, Peer, Talk } from '../peer'
import { actAsAddress, actAsNamed } from './guests'
import { Stall } from './stall'
import { fitting, format, formatFailure, parseRequest, type Hosting, type Saying } from './wire'

const PROTOCOL = 'tracker'
const REQUEST_MS = 10_000
/** The original closes after one answer, and some clients read until it does. */
const FURTHER_REQUEST_MS = 2000
const WILDCARDS = ['', '0.0.0.0', '::']

/** A connection to the gateway's own port. */
export class TrackerTalk implements Talk {
  private readonly stall: Stall
  private patience: NodeJS.Timeout | undefined

  constructor(
    private readonly kit: Kit,
    private readonly peer: Peer,
    private readonly ip: string,
    private readonly channels: () => (OpenChannel & { port: number })[],
  ) {
    this.stall = new Stall(peer)
  }

  opened(): void {
    this.patience = setTimeout(() => {
      this.refuse({ code: 'malformed', message: 'No whole request arrived in time.' })
      this.peer.close()
    }, REQUEST_MS)
  }

  async receive(frame: Frame): Promise<void> {
    if (this.stall.awaitsRest(frame)) return
    clearTimeout(this.patience)
    try {
      const request = parseRequest(frame.text)
      let answer: object = {}
      if (request.command === 'LIST') answer = await this.list()
      else if (request.command === 'HOST')
        for (const item of request.items) answer = await this.host(item)
      else for (const item of request.items) answer = await this.say(item)
      this.peer.send(format('OK', answer))
    } finally {
      this.patience = setTimeout(() => this.peer.close(), FURTHER_REQUEST_MS)
    }
  }

  refuse(failure: Failure): void {
    this.peer.send(formatFailure(failure))
  }

  closed(): void {
    this.stall.stop()
    clearTimeout(this.patience)
  }

  private async list(): Promise<Hosting[]> {
    const { session, host } = this.peer
    const { endpoints } = await session.request('directory.endpoints', { protocol: PROTOCOL })
    const own = this.channels().map(({ name, port }) => ({ name, host, port }))
    const others = endpoints.filter((one) => own.every(({ name }) => fold(name) !== fold(one.name)))
    // The newest are the likeliest to be up still, as nothing says when a host has gone.
    const entries = [...own, ...others.reverse()].map((one) => ({
      channel_name: one.name,
      peer_server_ip: one.host,
      peer_server_port: one.port,
    }))
    return fitting('OK', entries)
  }

  private async host({ channel_name, peer_server_ip, peer_server_port }: Hosting): Promise<object> {
    await actAsAddress(this.peer)
    await this.peer.session.request('directory.host', {
      protocol: PROTOCOL,
      name: channel_name,
      host: WILDCARDS.includes(peer_server_ip) ? this.ip : peer_server_ip,
      port: peer_server_port,
    })
    return { status: 'success', channel_name }
  }

  private async say({ username, message_content, channel_name: wanted }: Saying): Promise<object> {
    const open = await this.kit.openChannels()
    const channel = open.find(({ name }) => wanted === undefined || fold(name) === fold(wanted))
    if (!channel) {
      const missing = `The requested channel '${wanted?.slice(0, 100)}' does not exist`
      throw new ParlorError('not_found', wanted ? missing : 'This server has no open channel')
    }
    await actAsNamed(this.peer, username)
    const { created_at } = await this.peer.session.say(channel.id, message_content)
    const timestamp = new Date(created_at).toISOString().replace(/\.\d+Z$/, 'Z')
    return { status: 'delivered', timestamp }
  }
}
