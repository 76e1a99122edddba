import { createSocket, type RemoteInfo, type Socket } from 'node:dgram'
import { once } from 'node:events'
import { isIPv6 } from 'node:net'
import { sourceOf, type Door } from './door'
import { Visitor, type Premises } from './visitor'

/** Clients between their challenge and their answer. One that is pushed out is challenged again. */
const MOST_STRANGERS = 1000

/** STUN and TURN on one UDP socket. */
export class UdpEntrance {
  private readonly strangers = new Map<string, Visitor>()
  private readonly allocated = new Map<string, Visitor>()

  private constructor(
    private readonly socket: Socket,
    private readonly door: Door,
    private readonly premises: Premises,
  ) {
    socket.on('error', (err) => premises.log.debug({ err }, 'The relay lost a datagram'))
    socket.on('message', (bytes, remote) => this.receive(bytes, remote))
  }

  static async open(
    ip: string,
    port: number,
    door: Door,
    premises: Premises,
  ): Promise<UdpEntrance> {
    const socket = createSocket(isIPv6(ip) ? 'udp6' : 'udp4')
    try {
      const listening = once(socket, 'listening')
      socket.bind(port, ip)
      await listening
    } catch (error) {
      socket.close()
      throw error
    }
    return new UdpEntrance(socket, door, premises)
  }

  async close(): Promise<void> {
    for (const visitor of this.allocated.values()) visitor.close()
    await once(this.socket.close(), 'close')
  }

  private receive(bytes: Buffer, remote: RemoteInfo): void {
    // Only a forged datagram comes from port 0, and sending there throws.
    if (remote.port === 0) return
    const key = `${remote.address} ${remote.port}`
    const source = sourceOf(remote.address, remote.port)
    const holder = this.allocated.get(key)
    const kind = this.door.admit(bytes, source, holder !== undefined)
    if (kind === null) return
    if (holder) return holder.hear(bytes)

    const visitor =
      this.strangers.get(key) ??
      new Visitor(source, this.premises, {
        send: (answer) => this.socket.send(answer, remote.port, remote.address),
        released: () => this.allocated.delete(key),
      })
    visitor.hear(bytes)
    if (kind === 'binding') return
    this.strangers.delete(key)
    if (visitor.allocated) this.allocated.set(key, visitor)
    else this.strangers.set(key, visitor)
    if (this.strangers.size > MOST_STRANGERS) {
      this.strangers.delete(this.strangers.keys().next().value!)
    }
  }
}
