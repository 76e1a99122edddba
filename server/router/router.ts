import type { FoundRouter, Mapping, Port } from '../../protocol/router'

/** Short, since a lease that a crash or a change of address leaves behind blocks its port. */
export const LEASE_SECONDS = 600
/** For each search and each request, from the first byte sent to the last received. */
export const PATIENCE_MS = 2000

export interface Grant {
  outcome: Mapping['outcome']
  seconds?: number
}

/** A router that has answered. Each method rejects if it does not answer again. */
export interface Router {
  method: FoundRouter['method']
  outsideAddress(): Promise<string | null>
  map(port: Port): Promise<Grant>
  unmap(port: Port): Promise<unknown>
}
