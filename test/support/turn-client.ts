import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { connect } from 'node:net'
import { wire } from 'turn-server'
import { onTestFinished, vi } from 'vitest'

export const { ATTR, CLASS, METHOD } = wire as unknown as Record<
  'ATTR' | 'CLASS' | 'METHOD',
  Record<string, number>
>

export interface Address {
  ip: string
  port: number
}

export interface Login {
  username?: string
  credential?: string
}

interface Decoded {
  method: number
  transactionId: Uint8Array
  getAttribute(type: number): unknown
}

const decode = (wire as unknown as { decode_message(bytes: Buffer): Decoded }).decode_message
const QUICKLY = { timeout: 5000, interval: 2 }

/** Speaks TURN to a server on loopback, one message at a time, until the test ends. */
export class TurnClient {
  /** What peers have sent, as text. */
  readonly heard: { from: Address | number; text: string }[] = []
  readonly answers: Decoded[] = []
  login: Login = {}
  write!: (bytes: Uint8Array) => void
  close!: () => void
  localPort = 0
  private nonce: unknown

  static async open(port: number, transport: 'udp' | 'tcp', login: Login = {}) {
    const client = Object.assign(new TurnClient(), { login })
    if (transport === 'udp') {
      const udp = createSocket('udp4').on('message', (bytes) => client.receive(bytes))
      udp.on('error', () => undefined).connect(port, '127.0.0.1')
      await once(udp, 'connect')
      client.write = (bytes) => udp.send(bytes)
      client.close = () => udp.close()
      client.localPort = udp.address().port
    } else {
      const tcp = connect({ port, host: '127.0.0.1', noDelay: true }).on('error', () => undefined)
      await once(tcp, 'connect')
      let unread = Buffer.alloc(0)
      tcp.on('data', (chunk: Buffer) => {
        unread = Buffer.concat([unread, chunk])
        for (;;) {
          const length = wire.stun_stream_frame_length(unread, 0, unread.length)
          if (length <= 0 || length > unread.length) return
          client.receive(unread.subarray(0, length))
          unread = unread.subarray(length)
        }
      })
      client.write = (bytes) =>
        tcp.write(Buffer.concat([bytes], bytes.length + (-bytes.length & 3)))
      client.close = () => tcp.destroy()
      client.localPort = tcp.localPort!
    }
    onTestFinished(() => client.close())
    return client
  }

  get texts(): string[] {
    return this.heard.map(({ text }) => text)
  }

  /** Signed once the server has sent a challenge, unless `more` says otherwise. */
  encode(method: string, values: Record<string, unknown>, more = {}): Uint8Array {
    const { username = '', credential = '' } = this.login
    const proof = this.nonce ? { USERNAME: username, REALM: 'parlor', NONCE: this.nonce } : {}
    const attributes = Object.entries({ ...proof, ...values }).map(([name, value]) => ({
      type: ATTR[name]!,
      value,
    }))
    const key = this.nonce ? wire.compute_long_term_key(username, 'parlor', credential) : null
    return wire.encode_message({ method: METHOD[method], attributes, key, ...more }).buf
  }

  /** Answers a first challenge. `code` is 0 for success. */
  async ask(
    method: string,
    values: Record<string, unknown> = {},
  ): Promise<{ code: number; get(name: string): unknown }> {
    const request = this.encode(method, values)
    const id = Buffer.from(request.subarray(8, 20))
    this.write(request)
    const answer = await vi.waitUntil(
      () => this.answers.find(({ transactionId }) => id.equals(transactionId)),
      QUICKLY,
    )
    const get = (name: string) => answer.getAttribute(ATTR[name]!)
    if (!this.nonce && (this.nonce = get('NONCE'))) return this.ask(method, values)
    return { code: (get('ERROR_CODE') as { code: number } | null)?.code ?? 0, get }
  }

  async allocate(): Promise<Address & { code: number }> {
    const answer = await this.ask('ALLOCATE', { REQUESTED_TRANSPORT: 17 })
    return { code: answer.code, ...(answer.get('XOR_RELAYED_ADDRESS') as Address) }
  }

  async permit(peer: Address): Promise<number> {
    return (await this.ask('CREATE_PERMISSION', { XOR_PEER_ADDRESS: peer })).code
  }

  async bind(channel: number, peer: Address): Promise<number> {
    return (await this.ask('CHANNEL_BIND', { CHANNEL_NUMBER: channel, XOR_PEER_ADDRESS: peer }))
      .code
  }

  send(to: Address | number, text: string): void {
    const DATA = Buffer.from(text)
    if (typeof to === 'number') return this.write(wire.encode_channel_data(to, DATA))
    const indication = { cls: CLASS.INDICATION, key: null }
    this.write(this.encode('SEND', { XOR_PEER_ADDRESS: to, DATA }, indication))
  }

  private receive(bytes: Buffer): void {
    const note = (from: Address | number, data: unknown) =>
      void this.heard.push({ from, text: Buffer.from(data as Uint8Array).toString() })
    if (wire.is_channel_data(bytes)) {
      const { channel, data } = wire.decode_channel_data(bytes)
      return note(channel, data)
    }
    const message = decode(bytes)
    if (message.method !== METHOD.DATA) return void this.answers.push(message)
    note(message.getAttribute(ATTR.XOR_PEER_ADDRESS!) as Address, message.getAttribute(ATTR.DATA!))
  }
}
