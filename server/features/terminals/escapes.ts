const ESC = '\x1b'
const LONGEST_SEQUENCE = 128
const MARKS_IN_A_ROW = 4
/** An emulator repeats these as often as they say, though that be two billion times. */
const REPEATED = 'STLMbIZ'
const MOST_REPEATS = 200

/* eslint-disable no-control-regex -- control characters are this file's subject */
const WHOLE_CONTROL = /^\x1b\[[<-?]?[\d:;]*[ -/]*[@-~]$/
const NOT_TEXT = /\x1b\[[0-?]*[ -/]*[@-~]|\x1b[ -/]*[0-~]|[\x00-\x08\x0b-\x1f]/g
/* eslint-enable no-control-regex */
const ZERO_WIDTH = /[\p{M}\p{Cf}]|[\u06de\u1160-\u11ff]/u

function tamed(control: string): string {
  const final = control.slice(-1)
  // `t` moves, names and reports windows.
  if (!WHOLE_CONTROL.test(control) || final === 't') return ''
  if (!REPEATED.includes(final)) return control
  return control.replace(/\d+/g, (count) => String(Math.min(Number(count), MOST_REPEATS)))
}

/**
 * Lets through what draws on a screen, in whole sequences only. Control strings, which set titles,
 * links and the clipboard, are dropped.
 */
export class EscapeFilter {
  private state: 'text' | 'escape' | 'control' | 'string' = 'text'
  private sequence = ''
  private marks = 0

  pass(text: string): string {
    let passed = ''
    for (const character of text) passed += this.take(character)
    return passed
  }

  private take(character: string): string {
    if (character === ESC) {
      this.state = 'escape'
      this.sequence = ESC
      return ''
    }
    const cancels = character === '\x18' || character === '\x1a'
    if (cancels || this.state === 'string') {
      // At a line's end too, so that a binary file does not swallow all that follows it.
      if (cancels || '\x07\x9c\n'.includes(character)) this.state = 'text'
      return ''
    }
    // Some of these are one-character forms of the escapes.
    if (character >= '\x7f' && character <= '\x9f') return ''
    if (this.state === 'text' || character < ' ') return this.text(character)
    return this.extend(character)
  }

  private text(character: string): string {
    this.marks = character > '\x7f' && ZERO_WIDTH.test(character) ? this.marks + 1 : 0
    return this.marks > MARKS_IN_A_ROW ? '' : character
  }

  private extend(character: string): string {
    if (this.sequence === ESC && ']PX^_'.includes(character)) {
      this.state = 'string'
      return ''
    }
    const opens = this.sequence === ESC && character === '['
    if (this.sequence.length <= LONGEST_SEQUENCE) this.sequence += character
    if (opens) this.state = 'control'
    const control = this.state === 'control'
    if (opens || character < (control ? '@' : '0')) return ''

    this.state = 'text'
    const { sequence } = this
    if (character > '~' || sequence.length > LONGEST_SEQUENCE || sequence === `${ESC}\\`) return ''
    return control ? tamed(sequence) : sequence
  }
}

/** For what has passed the filter. */
export function plainText(passed: string): string {
  return passed.replace(NOT_TEXT, '')
}
