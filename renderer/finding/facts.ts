import type { Found } from '../../client/bridge-finding'
import { t } from './words'

export function joinFacts(...facts: (string | undefined)[]): string {
  return facts
    .filter((fact) => fact !== undefined)
    .reduce((first, second) => t('facts', { first, second }))
}

export function describeCrowd({
  users: count,
  capacity,
}: Pick<Found, 'users' | 'capacity'>): string | undefined {
  if (count === undefined) return undefined
  return capacity ? t('online_of', { count, capacity }) : t('online', { count })
}
