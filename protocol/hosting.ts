import type { Link, ServerAddress } from './links'

/** Within a server's data folder. */
export const DATABASE_FILE = 'parlor.db'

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
  /** Asks for the owner invite or, if there is an owner and `reset` is set, for a reset code. */
  | { type: 'owner_ticket'; reset: boolean }
  | { type: 'stop' }

export type HostReport =
  /** `address` reaches the server from this computer. */
  | { type: 'listening'; address: ServerAddress; port: number }
  | { type: 'owner_ticket'; ticket: Link['ticket'] }
  /** The server could not start, and exits. */
  | { type: 'failed'; cause: 'port_taken' | 'other'; message: string }
