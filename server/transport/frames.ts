import { WebSocket } from 'ws'
import { ParlorError } from '../../protocol/errors'
import type { Limits } from '../../protocol/limits'

const TOO_BIG = 1009

export function frameLimit(limits: Limits, signedIn: boolean): number {
  return signedIn ? limits.frame_bytes : limits.frame_bytes_before_sign_in
}

export function frameTooLarge(limits: Limits, signedIn: boolean): ParlorError {
  const bytes = frameLimit(limits, signedIn).toLocaleString('en')
  return new ParlorError(
    'limit_exceeded',
    `A request can be at most ${bytes} bytes${signedIn ? '' : ' before signing in'}.`,
    { limit: signedIn ? 'frame_bytes' : 'frame_bytes_before_sign_in' },
  )
}

/**
 * ws refuses a frame by its header, before buffering it, and cannot read on afterwards. It has no
 * public way to change the limit of an open socket, or to say something before it closes.
 */
export class LimitedSocket extends WebSocket {
  declare private readonly _receiver: { _maxPayload: number }
  onTooLarge?: () => void

  limitFrames(bytes: number): void {
    this._receiver._maxPayload = bytes
  }

  override close(code?: number, reason?: string | Buffer): void {
    if (code === TOO_BIG && this.readyState === this.OPEN) this.onTooLarge?.()
    super.close(code, reason)
  }
}
