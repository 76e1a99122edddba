/** Safari ends a composition before it reports the key that ended it, under this code. */
const COMPOSING_KEY = 229

/** Whether the key belongs to an input method, which uses Enter, Escape and the arrows itself. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === COMPOSING_KEY
}

export function isBare(event: KeyboardEvent): boolean {
  return !event.shiftKey && !event.altKey && !event.ctrlKey && !event.metaKey
}

const MAC = navigator.userAgent.includes('Mac OS')

export const COMMAND_KEY = MAC ? '⌘' : 'Ctrl'

/** Command on a Mac, where Control with a letter moves the caret, and Control elsewhere. */
export function hasCommandKey(event: KeyboardEvent): boolean {
  return MAC ? event.metaKey : event.ctrlKey
}

/** Layouts without Latin letters have their shortcuts where a US keyboard does. */
export function letterOf({ key, code }: KeyboardEvent): string {
  return (/^[ -~]$/.test(key) ? key : code.replace(/^Key/, '')).toLowerCase()
}
