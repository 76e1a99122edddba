import { kindOfAddress } from './addresses'

/** A port of the server, which the router is asked to forward under the same number. */
export interface Port {
  use: 'chat' | 'relay' | 'voice'
  protocol: 'TCP' | 'UDP'
  port: number
}

export interface Mapping extends Port {
  outcome: 'mapped' | 'taken' | 'refused' | 'unanswered'
}

/** The way to the internet: this computer's IPv4 address, and its default gateway's. */
export interface Route {
  own: string
  gateway: string
}

export interface FoundRouter extends Route {
  state: 'found'
  method: 'UPnP' | 'NAT-PMP'
  outside: string | null
  /** Empty if the router was only looked for. */
  mappings: Mapping[]
}

/** `direct` is a computer with a public address, which needs no router's help. */
export type Survey =
  { state: 'no_network' } | (Route & { state: 'direct' | 'silent' }) | FoundRouter

export type RouterState = { state: 'off' } | { state: 'searching' } | Survey

/** Whose certificate was shown at an address. */
export type Answer = 'own' | 'other' | 'none'

/** What the connection check saw. */
export interface Findings {
  port: number
  media_port: number
  listening: boolean
  relay_answers: boolean
  voice_open: boolean
  router: Survey
  /** Null if no address is known that could work from outside. */
  outside: { host: string; answer: Answer } | null
}

/** The router's outside address, if people on the internet can join by it. */
export function outsideHost(router: RouterState): string | null {
  if (router.state !== 'found' || !router.outside) return null
  const open = router.mappings.some(({ use, outcome }) => use === 'chat' && outcome === 'mapped')
  return open && kindOfAddress(router.outside) === 'public' ? router.outside : null
}
