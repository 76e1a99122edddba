import { SerializeAddon } from '@xterm/addon-serialize/lib/addon-serialize.js'
import { Terminal } from '@xterm/headless'
import type { Size } from './sandbox/launch'

/** A picture that would be larger goes without the lines above the screen. */
const PICTURE_CHARACTERS = 300_000

/** The server's copy of what watchers see. It alone answers a program's questions to its terminal. */
export class Screen {
  private readonly emulator: Terminal
  private readonly serializer = new SerializeAddon()
  private drawn: string | null = ''

  constructor({ columns, rows }: Size, scrollback: number, answer: (text: string) => void) {
    this.emulator = new Terminal({
      cols: columns,
      rows,
      scrollback,
      allowProposedApi: true,
      logLevel: 'off',
    })
    this.emulator.loadAddon(this.serializer)
    this.emulator.onData(answer)
  }

  get size(): Size {
    return { columns: this.emulator.cols, rows: this.emulator.rows }
  }

  /** Calls `shown` the moment that each piece is on the screen. Resolves with the time they took. */
  async draw(pieces: string[], shown: (piece: string) => void): Promise<number> {
    let [spentMs, since] = [0, 0]
    for (const piece of pieces) {
      this.emulator.write('', () => (since = performance.now()))
      this.emulator.write(piece, () => {
        spentMs += performance.now() - since
        this.drawn = null
        shown(piece)
      })
    }
    await new Promise<void>((resolve) => this.emulator.write('', resolve))
    return spentMs
  }

  resize({ columns, rows }: Size): void {
    this.emulator.resize(columns, rows)
    this.drawn = null
  }

  /** What draws this screen on an empty one. */
  picture(): string {
    if (this.drawn !== null) return this.drawn
    const whole = this.serializer.serialize()
    this.drawn =
      whole.length > PICTURE_CHARACTERS ? this.serializer.serialize({ scrollback: 0 }) : whole
    return this.drawn
  }

  text(): string {
    const { active } = this.emulator.buffer
    const lines = Array.from(
      { length: this.emulator.rows },
      (_, row) => active.getLine(active.baseY + row)?.translateToString(true) ?? '',
    )
    return lines.join('\n').trimEnd()
  }

  dispose(): void {
    this.emulator.dispose()
  }
}
