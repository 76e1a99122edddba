import type { SystemView } from '../../client/bridge'
import { t } from '../words'

/** Each claims to be some of those after it. */
const BROWSERS = { Edge: /Edg/, Firefox: /Firefox|FxiOS/, Chrome: /Chrome|CriOS/, Safari: /Safari/ }
const SYSTEMS = {
  Android: /Android/,
  iOS: /iPhone|iPad/,
  ChromeOS: /CrOS/,
  Windows: /Windows/,
  macOS: /Macintosh/,
  Linux: /Linux/,
}

function recognise(signs: Record<string, RegExp>): string | undefined {
  return Object.entries(signs).find(([, sign]) => sign.test(navigator.userAgent))?.[0]
}

export function deviceName(): string {
  const browser = recognise(BROWSERS) ?? t('some_browser')
  const system = recognise(SYSTEMS)
  return system ? t('device', { browser, system }) : browser
}

export function platform(): SystemView['platform'] {
  const system = recognise(SYSTEMS)
  if (system === 'Windows') return 'win32'
  return system === 'macOS' || system === 'iOS' ? 'darwin' : 'linux'
}
