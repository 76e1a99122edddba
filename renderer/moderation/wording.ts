import type { Sanction, User } from '../../protocol/users'
import { marked } from '../people/directory'
import { formatMoment } from '../ui/wording'
import { t } from './words'

type Terms = Pick<Sanction, 'reason' | 'until'>

const MINUTE = 60_000
const UNITS = [
  ['day', 24 * 60 * MINUTE],
  ['hour', 60 * MINUTE],
  ['minute', MINUTE],
] as const

function withReason(sentence: string, reason: string): string {
  return reason ? t('with_reason', { sentence, reason }) : sentence
}

/** As it is said to the person themselves. */
export function sanctionSentence(kind: Sanction['kind'], { reason, until }: Terms): string {
  const sentence =
    until === null ? t(`you_${kind}`) : t(`you_${kind}_until`, { time: formatMoment(until) })
  return withReason(sentence, reason)
}

/** As it is said to a moderator. */
export function describeSanction({ kind, reason, until }: Sanction): string {
  const sentence = until === null ? t(kind) : t(`${kind}_until`, { time: formatMoment(until) })
  return withReason(sentence, reason)
}

/** In the largest unit of which it is a whole number. */
export function formatSpan(ms: number): string {
  const [unit, size] = UNITS.find(([, size]) => ms % size === 0) ?? ['second', 1000]
  return (ms / size).toLocaleString(undefined, { style: 'unit', unit, unitDisplay: 'long' })
}

/** Anyone can take another's display name, so whoever acts on a person sees the username too. */
export function identify(user: User): string {
  const { display_name, username, deleted } = user
  if (deleted || !display_name) return marked(display_name ?? username, user)
  return marked(t('person', { name: display_name, username }), user)
}
