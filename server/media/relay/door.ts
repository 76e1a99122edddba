import { addressKey } from '../../transport/admission'
import { Meter } from './meter'
import { kindOf, type Address, type Kind } from './session'

/** Far above any WebRTC packet, and small enough to be wrapped in another datagram. */
export const LARGEST_MESSAGE_BYTES = 4096

export function sourceOf(address: string, port: number): Address {
  return { ip: address.replace(/^::ffff:(?=\d+\.)/i, '').replace(/%.*/, ''), port }
}

/** Decides which messages are worth a session's time. */
export class Door {
  private readonly requests: Meter

  constructor(requestsPerSecond: number) {
    this.requests = new Meter(requestsPerSecond)
  }

  /** Null if the message is to be dropped. */
  admit(bytes: Uint8Array, { ip, port }: Address, allocated: boolean): Kind | null {
    const kind = bytes.length > LARGEST_MESSAGE_BYTES ? null : kindOf(bytes)
    if (kind === null) return null
    if (kind === 'data') return allocated ? kind : null
    // Counted apart, or a stranger on the same network could starve a call of its refreshes.
    return this.requests.allows(allocated ? `${ip} ${port}` : addressKey(ip)) ? kind : null
  }
}
