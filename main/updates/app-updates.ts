import type { Handlers } from '../../client/commands'
import type { UpdatesView } from '../../client/updates'
import { installation } from '../desktop/installation'
import { mayRestart, quitForUser } from '../desktop/quitting'
import { log } from '../log'
import { findChannel } from './channel'
import { Updates } from './updates'

export interface UpdatesHost {
  changed(): void
  /** Who would be cut off by a restart. */
  guests(): string[]
  /** The program has a new path. */
  moved(): void
}

/** Updates as the running app has them: with its feed, its quitting and its page. */
export class AppUpdates extends Updates {
  private readonly asksPassword = installation() === 'deb' && process.getuid?.() !== 0

  constructor(private readonly host: UpdatesHost) {
    super(
      findChannel(() => host.moved()),
      {
        changed: () => host.changed(),
        trouble: (error) => log.warn(error, 'An update came to nothing'),
        quit: quitForUser,
      },
    )
  }

  get view(): UpdatesView {
    return { status: this.status, in_call: this.inCall, asks_password: this.asksPassword }
  }

  commands(): Pick<Handlers, 'updates.check' | 'updates.install'> {
    return {
      'updates.check': () => void this.check(),
      'updates.install': async () => {
        if (this.status.state !== 'ready' || this.inCall) return
        if (await mayRestart(this.host.guests())) await this.install()
      },
    }
  }
}
