import { powerSaveBlocker, type BrowserWindow } from 'electron'
import type { Settings } from '../../client/bridge'
import type { soundCommands, SoundPush } from '../../client/bridge-sound'
import type { Handlers } from '../../client/commands'
import type { Hearing, Summary } from '../desktop/summary'
import { PushToTalk } from './push-to-talk'
import { listScreens, pickScreen } from './screens'

const HEARING: Hearing = { muted: false, deafened: false }

export interface CallControlsListener {
  push(push: SoundPush): void
  hearingChanged(): void
}

/** What a call needs of this computer: its keys, its screens, and that it stays awake. */
export class CallControls {
  hearing = HEARING
  private readonly pushToTalk: PushToTalk
  private blocker: number | null = null

  constructor(
    window: BrowserWindow,
    private readonly listener: CallControlsListener,
  ) {
    this.pushToTalk = new PushToTalk(window, (down) =>
      listener.push({ type: 'push_to_talk', down }),
    )
  }

  follow(call: Summary['call'], { talk_mode, push_key }: Settings): void {
    const talking = call !== null && call.state !== 'incoming'
    this.pushToTalk.follow(talking && talk_mode === 'push' ? push_key : null)
    if (talking) this.blocker ??= powerSaveBlocker.start('prevent-app-suspension')
    else if (this.blocker !== null) {
      powerSaveBlocker.stop(this.blocker)
      this.blocker = null
    }
  }

  pageGone(): void {
    this.hearing = HEARING
    this.pushToTalk.interrupt()
  }

  commands(): Pick<Handlers, keyof typeof soundCommands> {
    return {
      'sound.report': (hearing) => {
        this.hearing = hearing
        this.listener.hearingChanged()
      },
      'sound.capture_key': () => this.pushToTalk.choose(),
      'sound.key_reach': () => this.pushToTalk.reach(),
      'screen.list': listScreens,
      'screen.choose': ({ id }) => pickScreen(id),
    }
  }
}
