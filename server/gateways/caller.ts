import type { ServerEvent } from '../../protocol/contract'
import type { Caller, CallerSocket, Identity, Subscription } from '../dispatch/caller'
import { depart } from '../features/sync/presence'
import { newId } from '../secrets'
import type { Listener } from '../transport/fan-out'
import type { Remote, Site } from './site'

interface Hearer {
  /** `bytes` is the event's size as JSON. */
  hear(event: ServerEvent, bytes: number): void
  /** Whoever was signed in is no longer. */
  left(): void
}

/** What the dispatcher and the fan-out take for a socket, on behalf of one session. */
export class GatewayCaller implements Caller, CallerSocket, Listener {
  readonly id: string = newId()
  readonly socket: CallerSocket = this
  readonly port = null
  readonly gateway: string
  readonly address: string
  readonly host: string
  identity: Identity | null = null

  private held: string[] | null = null

  constructor(
    private readonly site: Site,
    remote: Remote,
    private readonly hearer: Hearer,
  ) {
    this.gateway = site.name
    this.address = remote.address
    this.host = remote.host
  }

  signIn(identity: Identity): void {
    if (this.identity?.deviceId === identity.deviceId) return
    const { services, fanOut } = this.site.around
    this.leave(true)
    this.identity = { ...identity, plainOnly: true }
    services.sessions.settle(this.id, identity.userId)
    fanOut.add(this, identity)
  }

  signOut(): void {
    if (this.identity) this.site.around.services.relay.revoke(this.identity.userId, this.id)
    this.leave(true)
  }

  subscribe(subscription: Subscription): void {
    this.site.around.fanOut.subscribe(this.id, subscription)
  }

  holdEvents(): void {
    this.held ??= []
  }

  releaseEvents(): void {
    const held = this.held ?? []
    this.held = null
    for (const encoded of held) this.deliver(encoded)
  }

  deliver(encoded: string): void {
    if (this.held) this.held.push(encoded)
    else this.hearer.hear(JSON.parse(encoded) as ServerEvent, encoded.length)
  }

  leave(clean: boolean): void {
    const { services, fanOut } = this.site.around
    services.sessions.settle(this.id, null)
    if (!this.identity) return
    const { userId } = this.identity
    this.identity = null
    fanOut.remove(this.id)
    services.relay.release(userId, this.id)
    depart(services, { userId, socketId: this.id, clean })
    this.hearer.left()
  }
}
