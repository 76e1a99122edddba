import { networkInterfaces } from 'node:os'
import type { Route } from '../../protocol/router'
import { findNatPmp } from './nat-pmp'
import { findRoute } from './route'
import type { Router } from './router'
import { findUpnp } from './upnp'

export interface Network {
  /** Cheap to ask for, and different once this computer has moved. */
  signature(): string
  findRoute(): Promise<Route | null>
  /** Rejects if no router answers. */
  findRouter(route: Route): Promise<Router>
}

export const realNetwork: Network = {
  signature: () =>
    Object.values(networkInterfaces())
      .flatMap((entries = []) => entries.filter(({ family }) => family === 'IPv4'))
      .map(({ cidr }) => cidr)
      .join(),
  findRoute,
  findRouter: (route) => Promise.any([findUpnp(route), findNatPmp(route)]),
}
