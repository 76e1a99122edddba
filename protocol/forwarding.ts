import { z } from 'zod'
import { id } from './fields'

/** The media section of the server's offer that carries the participant's own voice. */
export const MICROPHONE_MID = 'mic'

/** The other sections each carry whoever holds that slot. */
export const slotMid = (slot: number): string => `s${slot}`

/** As JSON, the `data` of a `voice.signal` from the forwarding server. */
export const forwarderSignal = z.discriminatedUnion('type', [
  z.object({ type: z.literal('offer'), sdp: z.string(), candidates: z.array(z.string()) }),
  /** Who holds each slot, after any change. One's own slot shows as empty. */
  z.object({ type: z.literal('slots'), user_ids: z.array(id.nullable()) }),
])

/** All that a participant tells the forwarding server, which learns their address from packets. */
export const forwarderAnswer = z.object({ type: z.literal('answer'), sdp: z.string() })

export type ForwarderSignal = z.infer<typeof forwarderSignal>
export type ForwarderAnswer = z.infer<typeof forwarderAnswer>
