import type { ServerEvent } from '../../../protocol/contract'
import { ParlorError, type Failure } from '../../../protocol/errors'
import type { Kit } from '../kit'
import type { Before } from '../mirror'
import { explain, type Frame, type Peer, type Talk } from '../peer'
import { channelCommands } from './channel-commands'
import { messageCommands } from './message-commands'
import { newsOf } from './news'
import { describeUser } from './people'
import { peopleCommands } from './people-commands'
import { signIn, WAYS_IN } from './sign-in'
import { Visit } from './visit'
import { errorOf, parseRequest, type Packet, type Request } from './wire'

const PING_MS = 30_000
const VERSION = '1.1.0'
const COMMANDS = new Map(
  Object.entries({ ...channelCommands, ...messageCommands, ...peopleCommands }),
)

export class OriginTalk implements Talk {
  private visit: Visit | null = null
  private pings: NodeJS.Timeout | undefined

  constructor(
    private readonly peer: Peer,
    private readonly kit: Kit,
  ) {}

  async opened(): Promise<void> {
    const { id, name } = await this.kit.serverInfo()
    const val = {
      server: { name, icon: '', banner: '' },
      limits: { post_content: this.kit.limits.message_characters },
      version: VERSION,
      validator_key: `originChats-${id}`,
      auth_mode: 'cracked-only',
      capabilities: [...WAYS_IN, 'ping', ...COMMANDS.keys()],
    }
    this.send({ cmd: 'handshake', val })
    this.pings = setInterval(() => this.send({ cmd: 'ping' }), PING_MS)
  }

  async receive({ text }: Frame): Promise<void> {
    const request = parseRequest(text)
    const { cmd } = request
    const reply = (packet: Packet): void =>
      this.send({ ...packet, listener: request.listener ?? undefined })
    try {
      if (cmd === 'ping') reply({ cmd: 'pong', val: 'pong' })
      else if (this.visit) reply({ cmd, ...(await this.obey(this.visit, request)) })
      else if (WAYS_IN.includes(cmd)) await this.admit(request, reply)
      else reply({ cmd: 'auth_error', val: 'Authentication required' })
    } catch (error) {
      const failure = explain(error, this.kit.log)
      reply(this.visit ? errorOf(failure, cmd) : { cmd: 'auth_error', val: failure.message })
    }
  }

  async event(event: ServerEvent, before: Before): Promise<void> {
    if (!this.visit) return
    for (const packet of await newsOf(this.visit, event, before)) this.send(packet)
  }

  refuse(failure: Failure): void {
    this.send(errorOf(failure))
  }

  expelled({ message }: Failure): void {
    this.send({ cmd: 'auth_error', val: message })
  }

  closed(): void {
    clearInterval(this.pings)
  }

  private send(packet: Packet): void {
    this.peer.send(JSON.stringify(packet))
  }

  private obey(visit: Visit, request: Request): Promise<object> | object {
    const command = COMMANDS.get(request.cmd)
    if (command) return command(visit, request)
    if (WAYS_IN.includes(request.cmd)) throw new ParlorError('conflict', 'Already authenticated')
    throw new ParlorError('unknown_method', `Unknown command: ${request.cmd}`)
  }

  private async admit(request: Request, reply: (packet: Packet) => void): Promise<void> {
    const { session } = this.peer
    await signIn(this.kit, session, request)
    try {
      this.visit = new Visit(session, await session.follow(), (packet) => this.send(packet))
    } catch (error) {
      session.logout()
      throw error
    }
    const user = describeUser(session.mirror, session.me)
    reply({ cmd: 'auth_success', val: 'Authentication successful' })
    this.send({ cmd: 'ready', user })
    this.send({ cmd: 'user_connect', user })
  }
}
