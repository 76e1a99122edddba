import { z } from 'zod'
import { boundedText, compact, empty, id, timestamp } from './fields'
import { method } from './method'

export const endReason = z.enum([
  'rejected',
  'timeout',
  'offline',
  'busy',
  'cancelled',
  'hangup',
  'answered_elsewhere',
  'failed',
])

/**
 * With `failed`. `no_audio_format`: one side is on a gateway, whose protocol defines no audio format
 * that the other could play.
 */
export const failureCause = z.enum(['no_audio_format'])

export const NO_AUDIO_FORMAT =
  'The call failed: one side uses an app whose protocol defines no audio format.'

export const iceServer = z.object({
  urls: z.array(z.string()),
  username: z.string().optional(),
  credential: z.string().optional(),
})

export type EndReason = z.infer<typeof endReason>
export type FailureCause = z.infer<typeof failureCause>
export type IceServer = z.infer<typeof iceServer>

const inCall = z.object({ call_id: id })

/** What one WebRTC peer tells the other. The server passes it on unread. */
export const signalData = boundedText('A call signal', 'signal_characters')
/**
 * The sending device's signature over the call, both ends and `data`, which holds the DTLS
 * fingerprints. Absent from an older app, a device without keys, and the forwarding server.
 */
export const signalProof = compact('A proof', 'key_characters').optional()
const signal = inCall.extend({ data: signalData, proof: signalProof })

export const callMethods = {
  /**
   * On a socket, with `call`. Rings every socket of the user that has called `sync.start`, and came
   * through the same gateway as the caller or, like the caller, through none. If they are offline,
   * busy or have no such socket, the reply is followed by `call.ended`. If they are ringing the
   * caller, this answers their call.
   */
  'call.request': method(z.object({ user_id: id }), inCall),
  /** On a socket. Not during a silence. */
  'call.accept': method(inCall, empty),
  /** On a socket. Once another device has answered, this changes nothing. */
  'call.reject': method(inCall.extend({ busy: z.boolean().default(false) }), empty),
  /**
   * On a socket. Cancels, declines or hangs up. `failed` says that this side has no sound to offer.
   */
  'call.end': method(inCall.extend({ failed: z.boolean().default(false) }), empty),
  /** On a socket. */
  'call.signal': method(signal, empty),
  /**
   * On a socket. Moves an answered call to this socket, from an earlier socket of the same device.
   * That works after a restart of the server too, within `call_restart_ms`.
   */
  'call.resume': method(inCall, z.object({ ice_servers: z.array(iceServer) })),
}

export const callEvents = {
  /**
   * To the callee’s sockets. Also sent after `sync.start` to a socket that arrives while its user
   * is being rung.
   */
  'call.ringing': inCall.extend({
    from: z.object({ id, username: z.string() }),
    until: timestamp,
  }),
  /** Goes to the two sockets in the call. The initiator makes the WebRTC offer. */
  'call.accepted': inCall.extend({
    peer_id: id,
    initiator: z.boolean(),
    ice_servers: z.array(iceServer),
  }),
  /** To the other socket in the call. */
  'call.signal': signal,
  /** To the sockets that called, rang or talked. */
  'call.ended': inCall.extend({ reason: endReason, cause: failureCause.optional() }),
}
