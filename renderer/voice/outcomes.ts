import type { CallState, ClientView } from '../../client/view'
import type { Message } from '../../protocol/messages'
import { nameOf } from '../people/directory'
import { formatDuration } from '../ui/wording'
import { t } from './words'

/** Null unless a wrong proof has ended the last call. */
export function describeForgery(account: ClientView | undefined): string | null {
  const userId = Object.entries(account?.peers ?? {}).find(([, proof]) => proof === 'forged')?.[0]
  return account && userId ? t('forged', { name: nameOf(account, userId) }) : null
}

export function describeEnding(
  { reason, cause, was }: Extract<CallState, { state: 'ended' }>,
  name: string,
): string {
  if (cause === 'no_audio_format') return t('no_audio_format', { name })
  const rung = was === 'incoming'
  if (reason === 'answered_elsewhere') return t('answered_elsewhere')
  if (was === 'connected') {
    return reason === 'failed' || reason === 'offline' ? t('was_cut_off', { name }) : t('ended')
  }
  if (reason === 'rejected') return rung ? t('you_declined') : t('they_declined', { name })
  if (rung) return t('you_missed', { name })
  switch (reason) {
    case 'timeout':
      return t('did_not_answer', { name })
    case 'offline':
      return t('is_offline', { name })
    case 'busy':
      return t('is_busy', { name })
    case 'failed':
      return t('call_failed', { name })
    case 'cancelled':
    case 'hangup':
      return t('you_cancelled')
  }
}

export interface RecordWording {
  title: string
  detail: string
  missed: boolean
}

/** Words a group's call in the timeline. Its record does not say who took part. */
export function describeGroupRecord(
  { duration_ms }: NonNullable<Message['call']>,
  outgoing: boolean,
): RecordWording {
  if (duration_ms === null) {
    return { title: t(outgoing ? 'no_answer' : 'group_call_missed'), detail: '', missed: !outgoing }
  }
  const detail = t('lasted', { duration: formatDuration(duration_ms) })
  return { title: t('group_call'), detail, missed: false }
}

/** Words a call in the timeline for the person who made it (`outgoing`) or was called. */
export function describeRecord(
  { reason, cause, duration_ms }: NonNullable<Message['call']>,
  outgoing: boolean,
): RecordWording {
  if (cause === 'no_audio_format')
    return { title: t('failed'), detail: t('had_no_audio_format'), missed: !outgoing }
  if (duration_ms !== null) {
    const detail = t(reason === 'failed' ? 'cut_off_after' : 'lasted', {
      duration: formatDuration(duration_ms),
    })
    return { title: outgoing ? t('outgoing') : t('incoming'), detail, missed: false }
  }
  if (reason === 'rejected') return { title: t('declined'), detail: '', missed: false }
  if (!outgoing) return { title: t('missed'), detail: '', missed: true }
  const titles: Partial<Record<typeof reason, string>> = {
    cancelled: t('cancelled'),
    failed: t('failed'),
  }
  const detail = reason === 'busy' || reason === 'offline' ? t(`they_were_${reason}`) : ''
  return { title: titles[reason] ?? t('no_answer'), detail, missed: false }
}
