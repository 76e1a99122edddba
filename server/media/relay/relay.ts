import type { IceServer } from '../../../protocol/calls'
import type { CallerSocket } from '../../dispatch/caller'
import { passwordFor, usernameFor } from './credentials'

/** A coturn cannot ask whether a call still goes on, so its credentials must outlast any. */
const EXTERNAL_CREDENTIAL_MS = 24 * 60 * 60 * 1000

export type RelayClient = Pick<CallerSocket, 'id' | 'host' | 'port'>

/** Tells people in a call how to get through their routers. */
export interface Relay {
  iceServers(userId: string, socket: RelayClient): IceServer[]
  /** The socket has closed or signed out, and so keeps no credential alive. */
  release(userId: string, socketId: string): void
  /** The socket was signed out, which ends its credentials at once. */
  revoke(userId: string, socketId: string): void
  /** Ends the user's allocations, and every credential that they have been given so far. */
  expel(userId: string): void
}

export interface ExternalTurn {
  urls: string[]
  /** coturn's `static-auth-secret`. */
  secret: string
}

export const noRelay: Relay = {
  iceServers: () => [],
  release: () => undefined,
  revoke: () => undefined,
  expel: () => undefined,
}

export function externalRelay({ urls, secret }: ExternalTurn): Relay {
  return {
    ...noRelay,
    iceServers(userId, socket) {
      const expiresAt = Date.now() + EXTERNAL_CREDENTIAL_MS
      const username = usernameFor({ expiresAt, userId, socketId: socket.id })
      return [{ urls, username, credential: passwordFor(secret, username) }]
    },
  }
}
