import { settings, type Settings } from '../../client/bridge'
import { defaultSettings } from '../../client/default-settings'
import { ParlorError } from '../../protocol/errors'
import { scoped } from '../site'
import { t } from '../words'
import { keep, recall } from './kept'

function stored(): Record<string, unknown> {
  return Object(recall('localStorage', 'settings')) as Record<string, unknown>
}

/** A value that makes no sense gives way to its default, and only that one. */
export function readSettings(): Settings {
  const chosen = stored()
  const valid = Object.entries(settings.shape)
    .filter(([key, schema]) => schema.safeParse(chosen[key]).success)
    .map(([key]) => [key, chosen[key]])
  return { ...defaultSettings, ...(Object.fromEntries(valid) as Partial<Settings>) }
}

/** Only what was chosen is written, so that the rest follows a later version's defaults. */
export function changeSettings(change: Partial<Settings>): void {
  if (keep('localStorage', 'settings', { ...stored(), ...change })) return
  throw new ParlorError('storage', t('no_storage', { cause: 'localStorage' }))
}

/** Tells of changes that other tabs make. */
export function watchSettings(changed: () => void): void {
  addEventListener('storage', ({ key }) => key === scoped('settings') && changed())
}
