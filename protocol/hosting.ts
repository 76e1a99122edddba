import type { ServerAddress } from './links'

/** What the desktop app tells the server that it runs as a utility process. */
export type HostCommand =
  /** The first message. The server always speaks TLS here, with the certificate that it made. */
  | {
      type: 'start'
      data: string
      host: string
      port: number
      /** Used when the database is new. */
      name: string
      /** The host name or address that links carry, or null for the first of `rankAddresses`. */
      link_host: string | null
    }
  | { type: 'link_host'; link_host: string | null }
  /** Asks for a way in as the owner: the owner invite, or a reset code once there is an owner. */
  | { type: 'owner_ticket' }
  | { type: 'stop' }

export type HostReport =
  /** `address` reaches the server from this computer. */
  | { type: 'listening'; address: ServerAddress; port: number; owned: boolean }
  | { type: 'owner_ticket'; kind: 'join' | 'reset'; code: string }
  /** The server could not start, and exits. */
  | { type: 'failed'; cause: 'port_taken' | 'other'; message: string }
