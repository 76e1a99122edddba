import { z } from 'zod'
import type { OwnAddress } from '../protocol/addresses'
import { empty } from '../protocol/fields'
import type { ArchiveSummary } from '../protocol/hosting'
import type { RouterState } from '../protocol/router'
import type { Verdict } from '../protocol/verdicts'

/* The bridge's part for the server that this app hosts. */

export const hostingOptions = z.object({
  reach: z.enum(['network', 'computer']),
  port: z.int().min(1).max(65535),
  /** The host name or address that invites carry; null picks the router's, or the first of `addresses`. */
  link_host: z.string().max(300).nullable(),
  /** Whether the router is asked to forward the server's ports. */
  map_ports: z.boolean(),
  /** Whether the local network is told of the server. */
  announce: z.boolean(),
})

export type HostingOptions = z.infer<typeof hostingOptions>

export interface HostingView extends HostingOptions {
  status:
    | { state: 'off' }
    | { state: 'starting' }
    | { state: 'running'; fingerprint: string }
    /** The server stopped by itself, or could not start. It is tried again at `retry_at`. */
    | { state: 'failed'; message: string; retry_at: number }
  /** Whether this computer holds a server's data, running or not. */
  exists: boolean
  data_folder: string
  addresses: OwnAddress[]
  router: RouterState
  /** The router's address, while people on the internet can join by it. */
  outside_host: string | null
  obstacle: Verdict | null
}

export const hostingCommands = {
  /** Resolves once the server listens. It then starts with the app, until `hosting.stop`. */
  'hosting.start': empty,
  'hosting.stop': empty,
  /** A new reach or port restarts the server. If that fails, the old options are restored. */
  'hosting.configure': hostingOptions.partial(),
  /** Takes a few seconds, and contacts only the router and the server's own addresses. */
  'hosting.check': empty,
  'hosting.show_folder': empty,
  /** These two ask for a file, and give null if the person cancels. */
  'hosting.back_up': empty,
  'hosting.choose_backup': empty,
  /** Replaces the server's data with the chosen backup, and starts it. */
  'hosting.restore': empty,
}

export interface HostingResults {
  'hosting.check': Verdict[]
  'hosting.back_up': ArchiveSummary | null
  'hosting.choose_backup': ArchiveSummary | null
}
