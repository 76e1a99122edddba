import { Terminal, type IFunctionIdentifier } from '@xterm/xterm'
import '@xterm/xterm/css/xterm.css'
import { openUnderPolicy } from './styling'
import { t } from './words'

export interface Size {
  columns: number
  rows: number
}

/** Titles, links and the clipboard. The server drops them too, but the page does not rely on it. */
const IGNORED_STRINGS = [0, 1, 2, 8, 52]
/** The server answers these once. Each watcher's answer would be typed into the shell. */
const QUESTIONS: IFunctionIdentifier[] = [
  { final: 'c' },
  { prefix: '>', final: 'c' },
  { final: 'n' },
  { prefix: '?', final: 'n' },
  { intermediates: '$', final: 'p' },
  { prefix: '?', intermediates: '$', final: 'p' },
]
const FOCUS_REPORTS = ['\x1b[I', '\x1b[O']
const SCROLL_BAR_PX = 14
const RESET = '\x1bc'

/** xterm.js, as the page may run it. */
export class Emulator {
  private readonly removeStyles: () => void
  private readonly xterm: Terminal

  constructor(
    private readonly frame: HTMLElement,
    scrollback: number,
    typed: (data: string) => void,
  ) {
    const { fontFamily, fontSize, color, backgroundColor } = getComputedStyle(frame)
    Terminal.strings.promptLabel = t('input')
    Terminal.strings.tooMuchOutput = t('too_much_output')
    this.xterm = new Terminal({
      fontFamily,
      fontSize: parseFloat(fontSize),
      lineHeight: 1.15,
      theme: { foreground: color, background: backgroundColor, cursor: color },
      minimumContrastRatio: 4.5,
      scrollback,
      logLevel: 'off',
    })
    const { parser } = this.xterm
    for (const code of IGNORED_STRINGS) parser.registerOscHandler(code, () => true)
    for (const question of QUESTIONS) parser.registerCsiHandler(question, () => true)
    this.xterm.attachCustomKeyEventHandler((event) => !this.isForThePage(event))
    this.xterm.onData((data) => FOCUS_REPORTS.includes(data) || typed(data))
    this.removeStyles = openUnderPolicy(this.xterm, frame)
  }

  /** The size that would fill the frame. Null while that is hidden. */
  room(): Size | null {
    const screen = this.frame.querySelector<HTMLElement>('.xterm-screen')
    if (!screen?.offsetWidth) return null
    const { cols, rows } = this.xterm
    return {
      columns: Math.floor(((this.frame.offsetWidth - SCROLL_BAR_PX) * cols) / screen.offsetWidth),
      rows: Math.floor((this.frame.offsetHeight * rows) / screen.offsetHeight),
    }
  }

  write(data: string): void {
    this.xterm.write(data)
  }

  /** Takes its turn after what has been written. */
  resize({ columns, rows }: Size): void {
    this.xterm.write('', () => this.xterm.resize(columns, rows))
  }

  redraw(size: Size, picture: string): void {
    this.write(RESET)
    this.resize(size)
    this.write(picture)
  }

  /** `letter` is the last of the arrow key's sequence, whose form the running program chooses. */
  arrow(letter: string): string {
    return `\x1b${this.xterm.modes.applicationCursorKeysMode ? 'O' : '['}${letter}`
  }

  readAloud(on: boolean): void {
    this.xterm.options.screenReaderMode = on
  }

  focus(): void {
    this.xterm.focus()
  }

  dispose(): void {
    this.xterm.dispose()
    this.removeStyles()
  }

  /** Leaving, pasting, and copying what is selected. */
  private isForThePage({ key, shiftKey, ctrlKey, altKey }: KeyboardEvent): boolean {
    if (key === 'Tab') return shiftKey
    const letter = ctrlKey && !altKey ? key.toLowerCase() : ''
    return letter === 'v' || (letter === 'c' && this.xterm.hasSelection())
  }
}
