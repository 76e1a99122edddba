import type { Intent } from '../../client/bridge'
import { hasCommandKey, letterOf } from '../composer/keys'

/** Those of the desktop's menu, less the ones that browsers keep for their tabs and windows. */
const SHORTCUTS = new Map<string, Intent>([
  ['command+k', { name: 'switcher' }],
  ['command+f', { name: 'search' }],
  ['command+,', { name: 'settings' }],
  ['alt+arrowup', { name: 'step_conversation', by: -1 }],
  ['alt+arrowdown', { name: 'step_conversation', by: 1 }],
  ['shift+escape', { name: 'mark_all_read' }],
  ['command+shift+a', { name: 'answer_call' }],
  ['command+shift+m', { name: 'toggle_mute' }],
  ['command+shift+d', { name: 'toggle_deafen' }],
])

export function intentOf(event: KeyboardEvent): Intent | undefined {
  // Filling in a form, a browser sends key events that name no key.
  if (
    !event.key ||
    event.isComposing ||
    (!hasCommandKey(event) && (event.ctrlKey || event.metaKey))
  )
    return undefined
  const held = [hasCommandKey(event) && 'command', event.altKey && 'alt', event.shiftKey && 'shift']
  return SHORTCUTS.get([...held.filter(Boolean), letterOf(event)].join('+'))
}
