import type { Invite } from '../../protocol/invites'
import { formatMoment } from '../ui/wording'
import { t } from './words'

const HOUR = 60 * 60 * 1000
export const DAY = 24 * HOUR

export const lifetimes = [
  { value: HOUR, label: t('hours', { count: 1 }) },
  ...[1, 7, 30].map((count) => ({ value: count * DAY, label: t('days', { count }) })),
  { value: null, label: t('never') },
]

export const useLimits = [
  { value: null, label: t('no_limit') },
  ...[1, 5, 25, 100].map((value) => ({ value, label: t('people', { count: value }) })),
]

/** One that was made for a few people, or that is about to expire, is not handed out again. */
export function reusable({ max_uses, expires_at }: Invite, now: number): boolean {
  return max_uses === null && (expires_at === null || expires_at - now > DAY)
}

export function describeExpiry({ expires_at }: Invite): string {
  return expires_at === null ? t('never_expires') : t('expires', { time: formatMoment(expires_at) })
}

export function describeUses({ uses, max_uses }: Invite): string {
  return max_uses === null ? t('used', { count: uses }) : t('used_of', { uses, count: max_uses })
}
