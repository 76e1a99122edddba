import type { GatewaySettings } from '../../protocol/gateways'
import type { GatewayName } from '../../protocol/text/gateways'
import type { ServerOptions } from '../options'
import type { Certificate } from '../transport/certificate'
import type { Surroundings } from '../transport/connection'

/** One gateway's place on a running server. */
export interface Site {
  name: GatewayName
  around: Surroundings
  /** The IP address to listen at, which may be a wildcard. */
  address: string
  /** Null without TLS. */
  certificate: Certificate | null
  settings: GatewaySettings
  options: Pick<ServerOptions, 'data' | 'behindProxy' | 'publicUrl'>
  /** Whether an account's password or token may come this way. */
  takesSecrets: boolean
}

/** The other end of a connection. */
export interface Remote {
  /** The network address, as far as limits tell addresses apart. */
  address: string
  /** The name or bare IP address by which it reaches this server. */
  host: string
}
