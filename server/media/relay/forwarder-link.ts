import { createSocket, type Socket } from 'node:dgram'
import { isIPv6 } from 'node:net'
import type { Address } from './session'

/** One client's way to the forwarder. Being connected, the socket hears and reaches nothing else. */
export class ForwarderLink {
  private readonly socket: Socket
  private ready = false
  /** The check that made the link. Without it the client would wait for its own retry. */
  private first: Uint8Array | null = null

  constructor({ ip, port }: Address, hear: (data: Uint8Array) => void) {
    this.socket = createSocket(isIPv6(ip) ? 'udp6' : 'udp4')
    // An error means a lost packet, which ICE and the codec are there to cope with.
    this.socket.on('error', () => undefined)
    this.socket.on('message', hear)
    this.socket.once('connect', () => {
      this.ready = true
      if (this.first) this.send(this.first)
    })
    this.socket.bind(0, ip, () => this.socket.connect(port, ip))
  }

  send(data: Uint8Array): void {
    if (this.ready) this.socket.send(data)
    else this.first ??= data
  }

  close(): void {
    this.ready = false
    this.socket.close()
  }
}
