export const CAPTURE_WITHIN_MS = 10_000
/** A held key repeats. One that is silent for this long was let go where no hook could see it. */
export const LONGEST_SILENT_HOLD_MS = 2 * 60_000
const LOOK_EVERY_MS = 250
const CANCELLING = ['Escape', 'Mouse1', 'Mouse2']

export interface TalkKeyOptions {
  changed(down: boolean): void
  locked(): boolean
}

interface Capture {
  pressed: string | null
  finish(name: string | null): void
}

/** Sees every key and tells of one alone: whether it is held, or which was chosen. */
export class TalkKey {
  private name: string | null = null
  private capture: Capture | null = null
  private watching: ReturnType<typeof setInterval> | undefined
  private pressedAt = 0

  constructor(private readonly options: TalkKeyOptions) {}

  get listening(): boolean {
    return this.name !== null || this.capture !== null
  }

  /** Null while there is nothing to push for. */
  follow(name: string | null): void {
    if (name !== this.name) this.release()
    this.name = name
  }

  choose(): Promise<string | null> {
    this.release()
    this.cancelChoice()
    return new Promise((resolve) => {
      const patience = setTimeout(() => this.cancelChoice(), CAPTURE_WITHIN_MS)
      const finish = (name: string | null): void => {
        clearTimeout(patience)
        this.capture = null
        resolve(name)
      }
      this.capture = { pressed: null, finish }
    })
  }

  cancelChoice(): void {
    this.capture?.finish(null)
  }

  see(name: string, down: boolean): void {
    const { capture } = this
    if (capture) {
      // Chosen as it is let go, so that the same press does not go on to talk.
      if (down) capture.pressed = name
      else if (name === capture.pressed) capture.finish(CANCELLING.includes(name) ? null : name)
    } else if (name === this.name) {
      if (down) this.press()
      else this.release()
    }
  }

  release(): void {
    if (!this.watching) return
    clearInterval(this.watching)
    this.watching = undefined
    this.options.changed(false)
  }

  private press(): void {
    this.pressedAt = Date.now()
    // On a locked screen the key is part of a password.
    if (this.watching || this.options.locked()) return
    // Linux announces no lock, so it has to be looked for.
    this.watching = setInterval(() => {
      const stale = Date.now() - this.pressedAt > LONGEST_SILENT_HOLD_MS
      if (stale || this.options.locked()) this.release()
    }, LOOK_EVERY_MS)
    this.options.changed(true)
  }
}
