import { wire } from 'turn-server'
import type { Log } from '../../log'
import { grantIn } from './credentials'
import { RELAYED_IP, type Exchange, type Line } from './exchange'
import { ForwarderLink } from './forwarder-link'
import { newSession, type Address, type Session } from './session'

/** How many addresses one client may know the forwarder by. */
const MOST_FORWARDER_ADDRESSES = 4
const MOST_PERMISSIONS = 64

export interface Premises {
  exchange: Exchange
  log: Log
  /** Null if the name is no longer good. `renewing` says that it holds this allocation already. */
  passwordOf(username: string, renewing: boolean): string | null
}

export interface Way {
  send(bytes: Uint8Array): void
  /** The allocation was given up, or ran out. */
  released(): void
}

/** One client of the relay, by one UDP address or TCP connection, with at most one allocation. */
export class Visitor implements Line {
  private readonly session: Session
  private readonly links = new Map<string, ForwarderLink>()
  private allocation: { userId: string; port: number } | null = null

  constructor(
    source: Address,
    private readonly premises: Premises,
    private readonly way: Way,
  ) {
    this.session = newSession(source)
    this.session.on('message', (bytes) => way.send(bytes))
    this.session.on('error', (err) => premises.log.debug({ err }, 'A relay client broke TURN'))
    this.session.on('relay', (peer, data) => this.pass(peer, data))
    this.session.on('data', (peer, data) => this.pass(peer, data))
    this.guardAllocation()
    this.guardPeers()
  }

  get allocated(): boolean {
    return this.allocation !== null
  }

  hear(bytes: Uint8Array): void {
    this.session.message(bytes)
  }

  deliver(from: Address, data: Uint8Array): void {
    if (!this.session.hasPermission(from.ip)) return
    const channel = this.session.getChannelByPeer(from.ip, from.port)
    if (channel === null) this.session.sendData(from, data)
    else this.session.sendChannelData(channel, data)
  }

  close(): void {
    this.session.close()
  }

  private guardAllocation(): void {
    const { session, premises } = this
    const { exchange } = premises
    const userIn = (username: string): string => grantIn(username)!.userId
    session.on('authenticate', (username, _realm, answer) =>
      answer(premises.passwordOf(username, session.getAllocation()?.username === username)),
    )
    session.on('quota', (username, verdict) => verdict(exchange.hasRoomFor(userIn(username))))
    session.on('beforeAllocate', ({ transport }, verdict) =>
      verdict(transport === wire.TRANSPORT.UDP),
    )
    session.on('allocate', (lease) => {
      const userId = userIn(lease.username)
      this.allocation = { userId, port: exchange.connect(userId, this) }
      lease.confirm({ ip: RELAYED_IP, port: this.allocation.port })
    })
    session.on('allocate:expired', () => {
      if (this.allocation) exchange.disconnect(this.allocation.userId, this.allocation.port)
      this.allocation = null
      for (const link of this.links.values()) link.close()
      this.links.clear()
      this.way.released()
    })
  }

  /**
   * A permission opens nothing, since `pass` has no socket to send from. Refusing it would fail a
   * relay-only connection at the other side's first candidate, before its relayed ones arrive.
   */
  private guardPeers(): void {
    const { session, premises } = this
    const permitted = new Set<string>()
    const mayName = ({ ip }: Address): boolean => {
      if (permitted.size < MOST_PERMISSIONS) permitted.add(ip)
      return ip === RELAYED_IP || permitted.has(ip)
    }
    const leadsAnywhere = (peer: Address): boolean =>
      peer.ip === RELAYED_IP || premises.exchange.isForwarder(peer)
    session.on('beforePermission', ({ peer }, verdict) => verdict(mayName(peer)))
    session.on('beforeChannelBind', ({ peer }, verdict) =>
      verdict(leadsAnywhere(peer) && mayName(peer)),
    )
    session.on('beforeConnect', (_request, verdict) => verdict(false))
  }

  private pass(peer: Address, data: Uint8Array): void {
    const { exchange } = this.premises
    if (!this.allocation || !this.session.hasPermission(peer.ip)) return
    const { userId, port } = this.allocation
    if (!exchange.mayCarry(userId, data.length)) return
    if (exchange.isForwarder(peer)) this.linkTo(peer, userId)?.send(data)
    else exchange.lineAt(peer)?.deliver({ ip: RELAYED_IP, port }, data)
  }

  private linkTo(peer: Address, userId: string): ForwarderLink | undefined {
    const { exchange } = this.premises
    const known = this.links.get(peer.ip)
    if (known || this.links.size >= MOST_FORWARDER_ADDRESSES) return known
    const link = new ForwarderLink(exchange.forwarder, (data) => {
      if (exchange.mayCarry(userId, data.length)) this.deliver(peer, data)
    })
    this.links.set(peer.ip, link)
    return link
  }
}
