import { isIPv6, type Socket } from 'node:net'
import { networkInterfaces } from 'node:os'
import { rankAddresses } from '../../../protocol/addresses'
import type { IceServer } from '../../../protocol/calls'
import type { Limits } from '../../../protocol/limits'
import { isLoopback } from '../../../protocol/links'
import { describeFault } from '../../faults'
import { Groups } from '../../groups'
import { isWildcard } from '../../links'
import type { Log } from '../../log'
import { grantIn, passwordFor, usernameFor } from './credentials'
import { Door } from './door'
import { Exchange } from './exchange'
import type { Relay, RelayClient } from './relay'
import { ALLOCATION_SECONDS, type Address } from './session'
import { serveTcp } from './tcp'
import { UdpEntrance } from './udp'
import type { Premises } from './visitor'

export interface RelaySettings {
  /** Where to listen. The address may be a wildcard. */
  bound: Address
  forwarder: Address
  secret: string
  limits: Limits
  log: Log
}

/** STUN and TURN on the server's own port. */
export class BuiltInRelay implements Relay {
  private readonly door: Door
  private readonly premises: Premises
  /** By user, the signed-in sockets that were handed credentials. */
  private readonly holders = new Groups<string>()
  /** Until when each signed-out socket's credentials have to be refused by name. */
  private readonly revoked = new Map<string, number>()
  /** By user, the latest expiry among the credentials that they had when they were expelled. */
  private readonly expelled = new Map<string, number>()
  private udp: UdpEntrance | null = null

  constructor(private readonly settings: RelaySettings) {
    const { limits, log, forwarder } = settings
    this.door = new Door(limits.relay_requests_per_second)
    this.premises = {
      log,
      exchange: new Exchange(limits, forwarder),
      passwordOf: (username, renewing) => this.passwordOf(username, renewing),
    }
  }

  /** Without its UDP port the relay still serves over TCP. */
  async listen(): Promise<void> {
    const { bound, log } = this.settings
    try {
      this.udp = await UdpEntrance.open(bound.ip, bound.port, this.door, this.premises)
    } catch (error) {
      log.warn(
        `Cannot listen on UDP port ${bound.port}: ${describeFault(error)}. Calls between networks will go over TCP.`,
      )
    }
  }

  accept(tcp: Socket): void {
    serveTcp(tcp, this.door, this.premises)
  }

  iceServers(userId: string, socket: RelayClient): IceServer[] {
    const { secret, limits, bound } = this.settings
    this.holders.add(userId, socket.id)
    this.revoked.delete(`${userId} ${socket.id}`)
    const expiresAt = Date.now() + limits.relay_credential_ms
    const username = usernameFor({ expiresAt, userId, socketId: socket.id })
    const place = `${this.hostFor(socket)}:${socket.port ?? bound.port}`
    const overUdp = this.udp ? [`stun:${place}`, `turn:${place}?transport=udp`] : []
    const urls = [...overUdp, `turn:${place}?transport=tcp`]
    return [{ urls, username, credential: passwordFor(secret, username) }]
  }

  release(userId: string, socketId: string): void {
    this.holders.remove(userId, socketId)
  }

  revoke(userId: string, socketId: string): void {
    if (!this.holders.of(userId).has(socketId)) return
    const now = Date.now()
    for (const [key, until] of this.revoked) if (until < now) this.revoked.delete(key)
    const outlives = this.settings.limits.relay_credential_ms + ALLOCATION_SECONDS * 1000
    this.revoked.set(`${userId} ${socketId}`, now + outlives)
  }

  expel(userId: string): void {
    const now = Date.now()
    for (const [key, until] of this.expelled) if (until < now) this.expelled.delete(key)
    this.expelled.set(userId, now + this.settings.limits.relay_credential_ms)
    this.premises.exchange.expel(userId)
  }

  async close(): Promise<void> {
    await this.udp?.close()
  }

  /** Chromium uses no TURN server on loopback, which is how a host reaches their own server. */
  private hostFor({ host }: RelayClient): string {
    const { ip } = this.settings.bound
    const inUrl = (name: string): string => (isIPv6(name) ? `[${name}]` : name)
    if (!isLoopback(host)) return inUrl(host)
    if (!isWildcard(ip)) return inUrl(ip)
    const own = rankAddresses(networkInterfaces()).find(
      (address) => isIPv6(ip) || !address.host.startsWith('['),
    )
    return own?.host ?? inUrl(host)
  }

  /**
   * A call may last longer than its credential. So that one stays good while the socket that got it
   * is signed in, and an allocation can be renewed while its user has any such socket.
   */
  private passwordOf(username: string, renewing: boolean): string | null {
    const grant = grantIn(username)
    if (!grant || this.revoked.has(`${grant.userId} ${grant.socketId}`)) return null
    const sockets = this.holders.of(grant.userId)
    const fresh = grant.expiresAt > Math.max(Date.now(), this.expelled.get(grant.userId) ?? 0)
    const good = fresh || sockets.has(grant.socketId) || (renewing && sockets.size > 0)
    return good ? passwordFor(this.settings.secret, username) : null
  }
}
