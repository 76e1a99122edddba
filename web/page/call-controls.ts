import type { Settings } from '../../client/bridge'
import type { Handlers } from '../../client/commands'
import { nameOfCode } from '../../client/key-names'
import { TalkKey } from '../../client/talk-key'

/** The global hook's names, by `MouseEvent.button`. */
const BUTTONS = ['Mouse1', 'Mouse3', 'Mouse2', 'Mouse4', 'Mouse5']

/** What a call needs of the tab: its talk key, a screen that stays on, and a question before closing. */
export class CallControls {
  private readonly key: TalkKey
  private keyName: string | null = null
  private call: AbortController | null = null

  constructor(changed: (down: boolean) => void) {
    const key = (this.key = new TalkKey({ changed, locked: () => false }))
    for (const [side, down] of [['down', true] as const, ['up', false] as const]) {
      addEventListener(`key${side}`, ({ code }) => code && key.see(nameOfCode(code), down), true)
      addEventListener(`mouse${side}`, (event) => this.seeButton(event, down), true)
    }
    addEventListener('blur', () => {
      key.release()
      key.cancelChoice()
    })
  }

  follow(engaged: boolean, { talk_mode, push_key }: Settings): void {
    this.keyName = engaged && talk_mode === 'push' ? push_key : null
    this.key.follow(this.keyName)
    if (engaged) this.call ??= this.guard()
    else {
      this.call?.abort()
      this.call = null
    }
  }

  commands(): Partial<Handlers> {
    return {
      // There is no tray to show it in.
      'sound.report': () => undefined,
      'sound.capture_key': () => this.key.choose(),
      'sound.key_reach': () => 'unavailable',
    }
  }

  private seeButton(event: MouseEvent, down: boolean): void {
    const name = BUTTONS[event.button]
    if (!name) return
    // The spare buttons would otherwise go back and forward.
    const choosing = this.key.listening && this.keyName === null
    if (event.button > 2 && (choosing || name === this.keyName)) event.preventDefault()
    this.key.see(name, down)
  }

  private guard(): AbortController {
    const call = new AbortController()
    const { signal } = call
    // A phone that locks its screen suspends the page. The browser drops the hold whenever it hides.
    const stayAwake = (): void => {
      if (document.hidden || !('wakeLock' in navigator)) return
      navigator.wakeLock.request('screen').then(
        (hold) => {
          if (signal.aborted) void hold.release()
          else signal.addEventListener('abort', () => void hold.release())
        },
        () => undefined,
      )
    }
    stayAwake()
    document.addEventListener('visibilitychange', stayAwake, { signal })
    addEventListener('beforeunload', (event) => event.preventDefault(), { signal })
    return call
  }
}
