import { z } from 'zod'
import { id } from './fields'

/** The first media section of the server's offer, which carries the participant's own voice. */
export const MICROPHONE_MID = 'mic'

/** The other sections, in order, each carry whoever holds that slot. */
export const slotMid = (slot: number): string => `s${slot}`

/** As JSON, the `data` of a `voice.signal` from the forwarding server. */
export const forwarderSignal = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('offer'),
    attempt: id,
    sdp: z.string(),
    candidates: z.array(z.string()),
  }),
  /** Who holds each slot, after any change. One's own slot shows as empty. */
  z.object({ type: z.literal('slots'), user_ids: z.array(id.nullable()) }),
])

/** Likewise, to the forwarding server. It takes no candidates, and learns addresses from packets. */
export const participantSignal = z.discriminatedUnion('type', [
  /** Asks for an offer, which repeats `attempt`. The session's earlier connection is closed. */
  z.object({ type: z.literal('connect'), attempt: id }),
  z.object({ type: z.literal('answer'), sdp: z.string() }),
])

export type ForwarderSignal = z.infer<typeof forwarderSignal>
export type ParticipantSignal = z.infer<typeof participantSignal>
