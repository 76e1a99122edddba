import { Notification, type NotificationConstructorOptions } from 'electron'
import { asset } from '../paths'
import { escapeMarkup } from './notices'

type Content = Pick<NotificationConstructorOptions, 'silent' | 'urgency' | 'timeoutType'> & {
  title: string
  body: string
}

/** Native notifications, at most one for each key. They are held so that a click still arrives. */
export class Notifications {
  private readonly shown = new Map<string, Notification>()

  show(key: string, { body, ...content }: Content, clicked: () => void): void {
    if (!Notification.isSupported()) return
    this.withdraw(key)
    const notification = new Notification({
      ...content,
      body: process.platform === 'linux' ? escapeMarkup(body) : body,
      icon: process.platform === 'darwin' ? undefined : asset('icons', '64x64.png'),
    })
    notification.on('click', clicked)
    this.shown.set(key, notification)
    notification.show()
  }

  has(key: string): boolean {
    return this.shown.has(key)
  }

  withdraw(key: string): void {
    this.shown.get(key)?.close()
    this.shown.delete(key)
  }
}
