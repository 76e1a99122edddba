import { powerMonitor, type BrowserWindow } from 'electron'
import type { KeyReach } from '../../client/bridge-sound'
import { KeyHook } from './key-hook'
import { nameOfCode } from '../../client/key-names'
import { TalkKey } from '../../client/talk-key'

/** Feeds the talk key from the global hook, which runs only while it is needed, or else from the window. */
export class PushToTalk {
  private readonly key: TalkKey
  private readonly hook = new KeyHook((name, down) => this.key.see(name, down))
  private name: string | null = null

  constructor(window: BrowserWindow, changed: (down: boolean) => void) {
    this.key = new TalkKey({
      changed,
      locked: () => powerMonitor.getSystemIdleState(1) === 'locked',
    })
    window.webContents.on('before-input-event', (_event, { type, code }) => {
      if (!this.hook.active && code) this.key.see(nameOfCode(code), type !== 'keyUp')
    })
    window.on('blur', () => {
      // What is typed into another app must not become the chosen key.
      this.key.cancelChoice()
      if (!this.hook.active) this.key.release()
    })
    const interrupt = (): void => this.interrupt()
    powerMonitor.on('lock-screen', interrupt).on('unlock-screen', interrupt)
    powerMonitor.on('suspend', interrupt).on('resume', interrupt)
    powerMonitor.on('user-did-resign-active', interrupt)
  }

  /** Null unless there is a call, in push mode. */
  follow(name: string | null): void {
    if (name === this.name) return
    this.key.follow((this.name = name))
    void this.settle()
  }

  async choose(): Promise<string | null> {
    await this.hook.reach(true)
    const chosen = this.key.choose()
    await this.settle()
    return chosen.finally(() => this.settle())
  }

  reach(): Promise<KeyReach> {
    return this.hook.reach()
  }

  /** For whenever the key's release could go unseen. */
  interrupt(): void {
    this.key.release()
    this.key.cancelChoice()
  }

  private async settle(): Promise<void> {
    const possible = this.key.listening && (await this.hook.reach()) === 'everywhere'
    const wanted = possible && this.key.listening
    if (wanted === this.hook.active) return
    this.key.release()
    if (wanted) this.hook.start()
    else this.hook.stop()
  }
}
