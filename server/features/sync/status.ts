import type { Presence } from '../../../protocol/users'
import type { Activity } from '../../cluster/presence'
import type { UserRow } from '../../store/tables'

export function statusOf(
  activity: Activity | undefined,
  availability: UserRow['availability'],
): Presence['status'] {
  if (!activity) return 'offline'
  if (availability !== 'auto') return availability
  return activity === 'idle' ? 'away' : 'online'
}
