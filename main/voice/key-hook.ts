import { systemPreferences } from 'electron'
import type { UiohookKeyboardEvent, UiohookMouseEvent } from 'uiohook-napi'
import type { KeyReach } from '../../client/bridge-sound'
import { log } from '../log'

export type KeyListener = (name: string, down: boolean) => void
type Library = typeof import('uiohook-napi')

/** Marks a keypad key while Num Lock is off, which may change between a press and its release. */
const NO_NUM_LOCK = 0xee00

/** The system's keys and mouse buttons, whichever app has the focus. */
export class KeyHook {
  private library: Library | undefined
  private broken = false
  private running = false

  constructor(private readonly listener: KeyListener) {}

  get active(): boolean {
    return this.running
  }

  /** With `ask`, macOS offers to grant the permission that is missing. */
  async reach(ask = false): Promise<KeyReach> {
    const { platform, env } = process
    if (platform === 'linux' && (env.XDG_SESSION_TYPE === 'wayland' || env.WAYLAND_DISPLAY)) {
      return 'wayland'
    }
    if (platform === 'darwin' && !systemPreferences.isTrustedAccessibilityClient(ask)) {
      return 'permission'
    }
    try {
      if (!this.broken) this.library ??= await import('uiohook-napi')
    } catch (error) {
      this.fail(error)
    }
    return this.broken ? 'unavailable' : 'everywhere'
  }

  /** For once `reach` has said `everywhere`. */
  start(): void {
    if (this.running || !this.library) return
    const { uIOhook, UiohookKey } = this.library
    const names = new Map<number, string>(
      Object.entries(UiohookKey).map(([name, code]) => [code, name]),
    )
    const key =
      (down: boolean) =>
      ({ keycode }: UiohookKeyboardEvent): void => {
        const code = (keycode & 0xff00) === NO_NUM_LOCK ? keycode & 0xff : keycode
        // Zero stands for every key that the hook does not know.
        if (code !== 0) this.listener(names.get(code) ?? `Key${code}`, down)
      }
    const button =
      (down: boolean) =>
      (event: UiohookMouseEvent): void =>
        this.listener(`Mouse${Number(event.button)}`, down)
    try {
      uIOhook.start()
      uIOhook.on('keydown', key(true)).on('keyup', key(false))
      uIOhook.on('mousedown', button(true)).on('mouseup', button(false))
      this.running = true
    } catch (error) {
      this.fail(error)
    }
  }

  stop(): void {
    if (!this.running) return
    this.running = false
    try {
      this.library?.uIOhook.removeAllListeners().stop()
    } catch (error) {
      this.fail(error)
    }
  }

  private fail(error: unknown): void {
    this.broken = true
    log.warn(error, 'Keys cannot be watched outside the window')
  }
}
