import type { Unit } from '../../store/store'
import { openDirect } from '../channels/members'
import { appendMessage } from '../messages/messages'
import type { EndedCall } from './call'

/** For clients that show only a message's text. */
function summarise({ reason, durationMs }: EndedCall): string {
  if (durationMs === null) return reason === 'rejected' ? 'Declined call' : 'Missed call'
  const seconds = Math.round(durationMs / 1000)
  return `Call, ${Math.floor(seconds / 60)} min ${seconds % 60} s`
}

export async function recordCall(unit: Unit, runId: string, call: EndedCall): Promise<void> {
  const channel = await openDirect(unit, call.caller.userId, call.callee.userId)
  await appendMessage(unit, runId, {
    channel_id: channel.id,
    author_id: call.caller.userId,
    client_id: null,
    text: summarise(call),
    call: { reason: call.reason, duration_ms: call.durationMs },
  })
}
