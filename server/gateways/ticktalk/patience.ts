import { setTimeout as delay } from 'node:timers/promises'
import { hasCode, toFailure } from '../../../protocol/errors'
import type { Peer } from '../peer'

/**
 * For reads. One request of a client's can take thousands of Parlor's, so a rate limit slows the
 * answer down and does not cut it short.
 */
export async function patiently<Result>(peer: Peer, read: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await read()
    } catch (error) {
      if (!hasCode(error, 'rate_limited') || !(await peer.drained())) throw error
      await delay(toFailure(error).retry_after_ms ?? 1000)
    }
  }
}
