import type { AccountView, CommandParams, Intent, Settings } from '../bridge'
import type { EncryptionView } from '../encryption/view'
import type { ClientUpdate } from '../view'
import type { Message } from '../../protocol/messages'
import { wordNotice } from './notices'
import type { CallSummary } from './summary'
import type { Wording } from './words'

const RINGING = 'ringing'

export interface NoticeContent {
  title: string
  body: string
  silent?: boolean
  urgency?: 'critical'
  timeoutType?: 'never'
}

/** Shows at most one notification for each key. */
export interface Notifier {
  show(key: string, content: NoticeContent, clicked: () => void): void
  has(key: string): boolean
  withdraw(key: string): void
}

export interface AlertsOptions {
  settings(): Settings
  attended(): boolean
  show(): void
  ask(intent: Intent): void
}

/** Decides when a person is interrupted, and takes back what is no longer true. */
export class Alerts {
  viewing: CommandParams<'app.viewing'>['conversation'] = null
  /** The id of the message that each conversation's notification shows. */
  private readonly quoted = new Map<string, string>()
  /** By account id, the waiting devices that have been told of. */
  private readonly waiting = new Map<string, string[]>()

  constructor(
    protected readonly options: AlertsOptions,
    protected readonly notifications: Notifier,
    private readonly wording: Wording,
  ) {}

  news(account: AccountView, messages: Message[]): void {
    const { id: account_id } = account
    const seen = this.options.attended() && this.viewing?.account_id === account_id && this.viewing
    const onScreen = ({ channel_id, in_thread }: Message): boolean =>
      !!seen && channel_id === seen.channel_id && (!in_thread || in_thread.id === seen.thread_id)
    const unseen = messages.filter((message) => !onScreen(message))
    const notice = wordNotice(account, unseen, this.options.settings(), this.wording)
    if (!notice) return
    const { latest, title, body } = notice
    const { channel_id } = latest
    const key = `${account_id}/${channel_id}`
    this.quoted.set(key, latest.id)
    // A conversation opens at its first unread message by itself; a thread has to be pointed out.
    const seq = latest.in_thread && latest.seq
    this.notifications.show(key, { title, body }, () =>
      this.options.ask({ name: 'open_conversation', account_id, channel_id, seq }),
    )
  }

  /** What was read, here or on another device, or deleted, needs its notification no longer. */
  update(accountId: string, { patch, messages }: ClientUpdate): void {
    if (patch.encryption) this.devices(accountId, patch.encryption.requests)
    for (const [channelId, { unread }] of Object.entries(patch.badges ?? {})) {
      if (unread === 0) this.notifications.withdraw(`${accountId}/${channelId}`)
    }
    for (const { id, channel_id, deleted } of messages) {
      const key = `${accountId}/${channel_id}`
      if (deleted && this.quoted.get(key) === id) this.notifications.withdraw(key)
    }
  }

  /** The page plays the ringtone, so the notification is silent. */
  call(call: CallSummary | null): void {
    if (call?.state !== 'incoming') return this.notifications.withdraw(RINGING)
    if (call.quiet || this.options.attended() || this.notifications.has(RINGING)) return
    const { t } = this.wording
    this.notifications.show(
      RINGING,
      {
        title: t(call.channel_id ? 'group_calling' : 'calling', { name: call.peer }),
        body: t('open_to_answer'),
        silent: true,
        urgency: 'critical',
        timeoutType: 'never',
      },
      () => this.options.show(),
    )
  }

  /** Someone has the user's password, so this is shown under do not disturb too, but silently. */
  private devices(account_id: string, requests: EncryptionView['requests']): void {
    const before = this.waiting.get(account_id) ?? []
    const now = requests.map(({ device_id }) => device_id)
    this.waiting.set(account_id, now)
    for (const id of before) {
      if (!now.includes(id)) this.notifications.withdraw(`${account_id}/${id}`)
    }
    const onScreen = this.options.attended() && this.viewing?.account_id === account_id
    if (onScreen || this.options.settings().notifications === 'none') return
    const { t } = this.wording
    for (const { device_id, name } of requests) {
      if (before.includes(device_id)) continue
      this.notifications.show(
        `${account_id}/${device_id}`,
        { title: t('device_waits'), body: t('device_waits_detail', { name }), silent: true },
        () => this.options.ask({ name: 'review_device', account_id, device_id }),
      )
    }
  }
}
