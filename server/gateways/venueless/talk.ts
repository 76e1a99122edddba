import type { ServerEvent } from '../../../protocol/contract'
import { ParlorError, type Failure } from '../../../protocol/errors'
import { signInFirst } from '../../dispatch/refusals'
import type { Kit } from '../kit'
import type { Before } from '../mirror'
import { explain, type Frame, type Peer, type Talk } from '../peer'
import { chatMethods } from './chat'
import { News } from './news'
import { pollMethods } from './polls'
import { authenticate } from './sign-in'
import { userMethods } from './users'
import type { Method, Visit } from './visit'
import { errorOf, fault, parseCall, type Call } from './wire'
import { roomMethods } from './world'

const METHODS = new Map<string, Method>(
  [userMethods, roomMethods, pollMethods, chatMethods].flatMap((methods) =>
    Object.entries(methods),
  ),
)

export class VenuelessTalk implements Talk {
  private admitted: { visit: Visit; news: News } | null = null

  constructor(
    private readonly kit: Kit,
    private readonly peer: Peer,
    private readonly worldId: string | null,
  ) {}

  opened(): void {
    this.requireWorld()
  }

  async receive({ text }: Frame): Promise<void> {
    const call = parseCall(text)
    if (call.name === 'ping') return this.send('pong', call.body)
    if (call.name === 'authenticate') return this.admit(call.body)
    try {
      this.send('success', call.id, await this.perform(call))
    } catch (error) {
      this.send('error', call.id, errorOf(explain(error, this.kit.log)))
    }
  }

  event(event: ServerEvent, before: Before): void {
    // A ban may have signed the session out while its last events were waiting.
    if (this.peer.session.signedIn) this.admitted?.news.tell(event, before)
  }

  refuse(failure: Failure): void {
    this.send('error', errorOf(failure))
  }

  expelled({ message }: Failure): void {
    this.send('error', { code: 'auth.denied', message })
  }

  private requireWorld(): string {
    if (this.worldId !== null) return this.worldId
    throw fault('world.unknown_world', 'Connect to /ws/world/parlor/.')
  }

  private perform({ name, body }: Call): unknown {
    if (!this.admitted) throw signInFirst()
    const method = METHODS.get(name)
    if (!method) throw new ParlorError('unknown_method', `There is no call “${name}”.`)
    return method(this.admitted.visit, body)
  }

  private async admit(body: unknown): Promise<void> {
    const { session } = this.peer
    if (this.admitted) throw fault('protocol.already_authenticated', 'You are signed in already.')
    const jwt = await authenticate(this.kit, session, body)
    const snapshot = await session.follow()
    const polls = new Map(snapshot.polls.map((poll) => [poll.id, poll]))
    const visit: Visit = {
      session,
      world: this.requireWorld(),
      jwt,
      polls,
      entered: new Set(),
      subscribed: new Set(),
    }
    const news = new News(visit, (name, pushed) => this.send(name, pushed))
    this.admitted = { visit, news }
    news.greet(snapshot)
  }

  private send(...frame: unknown[]): void {
    this.peer.send(JSON.stringify(frame))
  }
}
