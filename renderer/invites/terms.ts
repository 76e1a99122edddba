import type { Invite } from '../../protocol/invites'
import { counted, formatMoment } from '../ui/wording'

const HOUR = 60 * 60 * 1000
export const DAY = 24 * HOUR

export const lifetimes = [
  { value: HOUR, label: '1 hour' },
  { value: DAY, label: '1 day' },
  { value: 7 * DAY, label: '7 days' },
  { value: 30 * DAY, label: '30 days' },
  { value: null, label: 'Never' },
]

export const useLimits = [
  { value: null, label: 'No limit' },
  ...[1, 5, 25, 100].map((value) => ({ value, label: counted(value, 'person', 'people') })),
]

/** One that was made for a few people, or that is about to expire, is not handed out again. */
export function reusable({ max_uses, expires_at }: Invite, now: number): boolean {
  return max_uses === null && (expires_at === null || expires_at - now > DAY)
}

export function describeExpiry({ expires_at }: Invite): string {
  return expires_at === null ? 'Never expires' : `Expires ${formatMoment(expires_at)}`
}

export function describeUses({ uses, max_uses }: Invite): string {
  return max_uses === null
    ? `Used ${counted(uses, 'time')}, no limit`
    : `Used ${uses} of ${counted(max_uses, 'time')}`
}
