import type { Link, ServerAddress } from './links'
import type { Findings, RouterState } from './router'

/** Within a server's data folder. */
export const DATABASE_FILE = 'parlor.db'

/** Of a backup's file name, without the dot. */
export const BACKUP_EXTENSION = 'parlor-backup'

/** Beside the server's bundle: the program that runs requests for users' databases. */
export const RUNNER_BUNDLE = 'database.cjs'

/** What a server asks of the app, which starts those programs for it. */
export type RunnerReport = { type: 'runner'; id: number } & (
  { action: 'start'; server_pid: number } | { action: 'send'; text: string } | { action: 'kill' }
)

/** What one of them said, or null when it has ended. */
export interface RunnerCommand {
  type: 'runner'
  id: number
  text: string | null
}

/** What a backup holds. */
export interface ArchiveSummary {
  server_id: string
  server_name: string
  /** In milliseconds since 1970. */
  created_at: number
  /** Of the Parlor that made it. */
  version: string
  users: number
  messages: number
  /** The size of the backup file. */
  bytes: number
}

/** Each goes to a process that was never sent `start`, which answers `archive` or `failed`. */
export type ArchiveCommand =
  /** Works while another process serves `data`. Replaces `file` if it exists. */
  | { type: 'backup'; data: string; file: string }
  /** Verifies a backup, and changes nothing. */
  | { type: 'inspect'; file: string }
  /** Refused while `data` is served. What the folder held is kept aside within it. */
  | { type: 'restore'; data: string; file: string }

/** What the desktop app tells the server that it runs as a utility process. */
export type HostCommand =
  /** Comes before the next five. The server always speaks TLS here, with the certificate that it made. */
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
  /** Until this, the local network is told nothing. */
  | { type: 'announce'; enabled: boolean }
  /** Until this or `check`, the router hears nothing. Each change is reported as `router`. */
  | { type: 'map_ports'; enabled: boolean }
  /** Answered by `findings`. It maps nothing unless `map_ports` is enabled. */
  | { type: 'check' }
  /** Asks for the owner invite or, if there is an owner and `reset` is set, for a reset code. */
  | { type: 'owner_ticket'; reset: boolean }
  | ArchiveCommand
  | { type: 'stop' }

export type HostReport =
  /** `address` reaches the server from this computer. */
  | { type: 'listening'; address: ServerAddress; port: number }
  | { type: 'owner_ticket'; ticket: Link['ticket'] }
  | { type: 'router'; router: RouterState }
  | { type: 'findings'; findings: Findings }
  | { type: 'archive'; archive: ArchiveSummary }
  | RunnerReport
  /** The server could not start, or a command failed. The process exits. */
  | { type: 'failed'; cause: 'port_taken' | 'other'; message: string }
