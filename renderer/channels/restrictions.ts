import type { AccountState } from '../../client/state'
import type { Channel } from '../../protocol/channels'
import { ownRank } from '../roles/standing'
import { t } from './words'

export interface Restrictions {
  min_rank: number
  read_only: boolean
  slow_ms: number
}

interface Option {
  value: number
  label: string
}

const SECOND = 1000
const MINUTE = 60 * SECOND
const HOUR = 60 * MINUTE
const PACES = [5, 10, 30].map((count) => count * SECOND)
const SLOW_PACES = [1, 5, 15, 60, 360].map((count) => count * MINUTE)

export function restrictionsOf(channel?: Channel): Restrictions {
  const { min_rank = 0, read_only = false, slow_ms = 0 } = channel ?? {}
  return { min_rank, read_only, slow_ms }
}

/** The roles up to one's own. A minimum that is no role's rank any more stays among them. */
export function rankOptions(account: AccountState, current: number): Option[] {
  const lowest = account.roles.at(-1)?.rank ?? 0
  const offered = account.roles
    .filter(({ rank }) => rank === current || (rank > lowest && rank <= ownRank(account)))
    .map(({ rank, name }) => ({ value: rank, label: t('roleAndAbove', { name }) }))
  const options = [{ value: 0, label: t('anyRank') }, ...offered]
  if (!options.some(({ value }) => value === current))
    options.push({ value: current, label: t('rankAndAbove', { rank: current }) })
  return options.sort((a, b) => a.value - b.value)
}

function describePace(ms: number): string {
  if (!ms) return t('slowOff')
  const [unit, size] =
    ms % HOUR === 0 ? ['hour', HOUR] : ms % MINUTE === 0 ? ['minute', MINUTE] : ['second', SECOND]
  const time = (ms / size).toLocaleString(undefined, { style: 'unit', unit, unitDisplay: 'long' })
  return t('slowEvery', { time })
}

export function paceOptions(current: number): Option[] {
  return [...new Set([0, current, ...PACES, ...SLOW_PACES])]
    .sort((a, b) => a - b)
    .map((value) => ({ value, label: describePace(value) }))
}
