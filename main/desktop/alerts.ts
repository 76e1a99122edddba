import type { AccountView, CommandParams, Intent, Settings } from '../../client/bridge'
import type { News } from '../../client/news'
import type { Membership } from '../../protocol/channels'
import { wordNotice } from './notices'
import { Notifications } from './notifications'
import type { Summary } from './summary'

const RINGING = 'ringing'

export interface AlertsOptions {
  settings(): Settings
  attended(): boolean
  show(): void
  ask(intent: Intent): void
}

/** Decides when a person is interrupted, and takes back what is no longer true. */
export class Alerts {
  viewing: CommandParams<'app.viewing'>['conversation'] = null
  private readonly notifications = new Notifications()

  constructor(private readonly options: AlertsOptions) {}

  news(account: AccountView, news: News[]): void {
    const { id: account_id } = account
    const seen = this.options.attended() && this.viewing?.account_id === account_id
    const unseen = news.filter(
      ({ latest }) => !seen || latest.channel_id !== this.viewing?.channel_id,
    )
    const notice = wordNotice(account, unseen, this.options.settings())
    if (!notice) return
    const { channel_id, title, body } = notice
    this.notifications.show(`${account_id}/${channel_id}`, { title, body }, () =>
      this.options.ask({ name: 'open_conversation', account_id, channel_id }),
    )
  }

  /** What was read, here or on another device, needs its notification no longer. */
  read(accountId: string, memberships: Record<string, Membership>): void {
    for (const { channel_id, unread } of Object.values(memberships)) {
      if (unread === 0) this.notifications.withdraw(`${accountId}/${channel_id}`)
    }
  }

  /** The page plays the ringtone, so the notification is silent. */
  call(call: Summary['call']): void {
    if (call?.state !== 'incoming') return this.notifications.withdraw(RINGING)
    if (this.options.attended() || this.notifications.has(RINGING)) return
    this.notifications.show(
      RINGING,
      {
        title: `${call.peer} is calling`,
        body: 'Open Parlor to answer.',
        silent: true,
        urgency: 'critical',
        timeoutType: 'never',
      },
      () => this.options.show(),
    )
  }

  stillRunning(): void {
    const body = 'Open it again from the tray or from your launcher. Settings can turn this off.'
    const content = { title: 'Parlor is still running', body, silent: true }
    this.notifications.show('tray', content, () => this.options.show())
  }
}
