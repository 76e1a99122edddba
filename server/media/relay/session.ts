import * as turn from 'turn-server'

const { ATTR, CLASS, METHOD } = turn.wire

/** How long an allocation lasts without a refresh. */
export const ALLOCATION_SECONDS = 600

export interface Address {
  ip: string
  port: number
}

type Verdict = (allowed: boolean) => void

export interface Lease {
  username: string
  permissions: Record<string, number>
  confirm(relayed: Address): void
}

interface Events {
  message(bytes: Uint8Array): void
  error(error: unknown): void
  authenticate(username: string, realm: string, answer: (password: string | null) => void): void
  quota(username: string, verdict: Verdict): void
  beforeAllocate(request: { transport: number }, verdict: Verdict): void
  beforePermission(request: { peer: Address }, verdict: Verdict): void
  beforeChannelBind(request: { peer: Address }, verdict: Verdict): void
  beforeConnect(request: { peer: Address }, verdict: Verdict): void
  allocate(lease: Lease): void
  'allocate:expired'(): void
  /** From a Send indication. */
  relay(peer: Address, data: Uint8Array): void
  /** From a channel. */
  data(peer: Address, data: Uint8Array): void
}

/** turn-server's state machine for one client, which its typings leave vague. It does no I/O. */
export interface Session {
  on<Name extends keyof Events>(name: Name, listener: Events[Name]): void
  message(bytes: Uint8Array): void
  getAllocation(): Lease | null
  hasPermission(ip: string): boolean
  getChannelByPeer(ip: string, port: number): number | null
  sendChannelData(channel: number, data: Uint8Array): void
  sendData(peer: Address, data: Uint8Array): void
  close(): void
}

interface Decoded {
  method: number
  cls: number
  attributes: { type: number; raw: Uint8Array }[]
}

const library = turn as unknown as {
  Session: new (options: object) => Session
  wire: { decode_message(bytes: Uint8Array): Decoded | null }
}

export function newSession(source: Address): Session {
  return new library.Session({
    isServer: true,
    source,
    authMech: 'long-term',
    realm: 'parlor',
    // In an ordinary object the user name "constructor" would have a password.
    credentials: Object.create(null) as object,
    maxAllocateLifetime: ALLOCATION_SECONDS,
    // The hooks decide about peers, and no peer's address is ever sent to.
    allowLoopback: true,
  })
}

export type Kind = 'binding' | 'request' | 'data'

/**
 * Null for what must not reach a session. The library would serve an Allocate that is not marked
 * as a request without asking who sent it, and accept a signature cut down to one byte.
 */
export function kindOf(bytes: Uint8Array): Kind | null {
  if (turn.wire.is_channel_data(bytes)) return 'data'
  let message: Decoded | null
  try {
    message = library.wire.decode_message(bytes)
  } catch {
    return null
  }
  if (!message) return null
  const { method, cls, attributes } = message
  if (cls === CLASS.INDICATION && method === METHOD.SEND) return 'data'
  if (cls !== CLASS.REQUEST) return null
  const cutShort = attributes.some(
    ({ type, raw }) => type === ATTR.MESSAGE_INTEGRITY_SHA256 && raw.length < 32,
  )
  if (cutShort) return null
  return method === METHOD.BINDING ? 'binding' : 'request'
}
