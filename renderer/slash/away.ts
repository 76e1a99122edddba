import { useLocalStorage } from '@vueuse/core'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'

/** By account id: the status that `/afk` set, and the one that it replaced. */
const absences = useLocalStorage<Record<string, { during: string; before: string }>>('afk', {})

/** A status always means away. Without one it toggles. Gives whether the user is now away. */
export async function toggleAway({ id, me }: AccountView, status: string): Promise<boolean> {
  const absence = absences.value[id]
  const usual = absence?.during === me.status_text ? absence.before : me.status_text
  const away = status !== '' || me.availability !== 'away'
  const changed = await request(id, 'profile.update', {
    availability: away ? 'away' : 'auto',
    status_text: status || usual,
  })
  if (status) absences.value[id] = { during: changed.me.status_text, before: usual }
  else delete absences.value[id]
  return away
}
