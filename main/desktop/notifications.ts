import { Notification } from 'electron'
import type { NoticeContent, Notifier } from '../../client/alerts/alerts'
import { asset } from '../paths'

/** Notification daemons on Linux read a body as markup. Titles are plain everywhere. */
function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')
}

/** Native notifications, at most one for each key. They are held so that a click still arrives. */
export class Notifications implements Notifier {
  private readonly shown = new Map<string, Notification>()

  show(key: string, { body, ...content }: NoticeContent, clicked: () => void): void {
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
