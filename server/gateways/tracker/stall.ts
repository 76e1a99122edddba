import { ParlorError } from '../../../protocol/errors'
import type { Frame, Peer } from '../peer'

const STALL_MS = 1500

/** A payload that is missing or cut short never ends, and its sender is waiting for an answer. */
export class Stall {
  private timer: NodeJS.Timeout | undefined

  constructor(private readonly peer: Peer) {}

  /** True if the frame only says that a request has begun. */
  awaitsRest({ bytes }: Frame): boolean {
    this.stop()
    if (bytes.length > 0) return false
    const fault = new ParlorError('malformed', 'The request broke off before its end.')
    this.timer = setTimeout(() => this.peer.dismiss(fault), STALL_MS)
    return true
  }

  stop(): void {
    clearTimeout(this.timer)
  }
}
