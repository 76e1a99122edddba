import type { CallState } from '../../client/view'
import type { Message } from '../../protocol/messages'
import { formatDuration } from '../ui/wording'

export function describeEnding(
  { reason, was }: Extract<CallState, { state: 'ended' }>,
  name: string,
): string {
  const rung = was === 'incoming'
  if (reason === 'answered_elsewhere') return 'Answered on another device.'
  if (was === 'connected') {
    return reason === 'failed' || reason === 'offline'
      ? `The call with ${name} was cut off.`
      : 'Call ended.'
  }
  if (reason === 'rejected') return rung ? 'Call declined.' : `${name} declined the call.`
  if (rung) return `You missed a call from ${name}.`
  switch (reason) {
    case 'timeout':
      return `${name} did not answer.`
    case 'offline':
      return `${name} is offline, and will see that you called.`
    case 'busy':
      return `${name} is in another call.`
    case 'failed':
      return `The call to ${name} failed: a microphone or a connection was not working.`
    case 'cancelled':
    case 'hangup':
      return 'Call cancelled.'
  }
}

export interface RecordWording {
  title: string
  detail: string
  missed: boolean
}

/** Words a call in the timeline for the person who made it (`outgoing`) or was called. */
export function describeRecord(
  { reason, duration_ms }: NonNullable<Message['call']>,
  outgoing: boolean,
): RecordWording {
  if (duration_ms !== null) {
    const detail = `${reason === 'failed' ? 'cut off after' : 'lasted'} ${formatDuration(duration_ms)}`
    return { title: outgoing ? 'Outgoing call' : 'Incoming call', detail, missed: false }
  }
  if (reason === 'rejected') return { title: 'Declined call', detail: '', missed: false }
  if (!outgoing) return { title: 'Missed call', detail: '', missed: true }
  const titles: Partial<Record<typeof reason, string>> = {
    cancelled: 'Cancelled call',
    failed: 'Failed call',
  }
  const detail = reason === 'busy' || reason === 'offline' ? `they were ${reason}` : ''
  return { title: titles[reason] ?? 'No answer', detail, missed: false }
}
