import { replaceRange, toggleMark } from './editing'
import { hasCommandKey, letterOf } from './keys'

const MARKS = new Map([
  ['b', '**'],
  ['i', '*'],
  ['e', '`'],
  ['shift+x', '~~'],
  ['shift+s', '||'],
])

/** True if the key was a formatting shortcut. */
export function format(box: HTMLTextAreaElement, event: KeyboardEvent): boolean {
  // AltGr, which types letters, arrives as Control and Alt.
  if (!hasCommandKey(event) || event.altKey) return false
  const mark = MARKS.get(`${event.shiftKey ? 'shift+' : ''}${letterOf(event)}`)
  if (!mark) return false
  const edit = toggleMark(box.value, box.selectionStart, box.selectionEnd, mark)
  replaceRange(box, edit.start, edit.end, edit.text)
  box.setSelectionRange(...edit.select)
  return true
}
