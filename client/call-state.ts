import type { EndReason, FailureCause } from '../protocol/calls'
import type { ServerEvent } from '../protocol/contract'
import type { CallState } from './view'

export type ActiveCall = Exclude<CallState, { state: 'idle' | 'ended' }>

/**
 * What is known of who is at the other end. `proved`: their pinned identity signed every signal, and
 * `verified`: its safety number was compared too. `changed`: their identity is in doubt. `shut_out`:
 * they came back without proofs after giving some, and are not connected. `forged` ended the call.
 */
export type PeerProof = 'verified' | 'proved' | 'unproved' | 'changed' | 'shut_out' | 'forged'

export function isActive(call: CallState): call is ActiveCall {
  return call.state !== 'idle' && call.state !== 'ended'
}

export function endCall(call: CallState, reason: EndReason, cause?: FailureCause): CallState {
  if (!isActive(call)) return call
  return { state: 'ended', peer_id: call.peer_id, reason, was: call.state, ...(cause && { cause }) }
}

/** How this device's call follows the server's events. Events of other calls change nothing. */
export function followCall(call: CallState, event: ServerEvent, now: number): CallState {
  const unconfirmed = call.state === 'outgoing' && call.call_id === null

  if (event.type === 'call.ringing') {
    const { call_id, from } = event.payload
    // Two calls have crossed. The server takes our request as the answer to theirs.
    if (unconfirmed && call.peer_id === from.id) return { ...call, call_id }
    // Someone else got there first, so the server is about to refuse our request.
    if (unconfirmed || !isActive(call)) return { state: 'incoming', call_id, peer_id: from.id }
  }

  if (event.type === 'call.accepted' && (call.state === 'outgoing' || call.state === 'incoming')) {
    const { call_id, peer_id, initiator, ice_servers } = event.payload
    if (call.call_id === call_id || (unconfirmed && call.peer_id === peer_id)) {
      return { state: 'connected', call_id, peer_id, since: now, initiator, ice_servers }
    }
  }

  if (event.type === 'call.ended' && isActive(call) && call.call_id === event.payload.call_id) {
    return endCall(call, event.payload.reason, event.payload.cause)
  }
  return call
}
