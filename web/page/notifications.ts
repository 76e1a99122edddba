import icon from '../../assets/icons/128x128.png'
import type { NoticeContent, Notifier } from '../../client/alerts/alerts'

/** The browser's notifications, at most one for each key. */
export class Notifications implements Notifier {
  private readonly shown = new Map<string, Notification>()

  show(key: string, content: NoticeContent, clicked: () => void): void {
    if (typeof Notification === 'undefined' || Notification.permission !== 'granted') return
    this.withdraw(key)
    const { title, body, silent, timeoutType } = content
    const requireInteraction = timeoutType === 'never'
    try {
      const notification = new Notification(title, { body, icon, silent, requireInteraction })
      notification.onclick = () => {
        notification.close()
        clicked()
      }
      this.shown.set(key, notification)
    } catch {
      // A phone's browser allows them only to a service worker.
    }
  }

  has(key: string): boolean {
    return this.shown.has(key)
  }

  withdraw(key: string): void {
    this.shown.get(key)?.close()
    this.shown.delete(key)
  }

  withdrawAll(): void {
    for (const key of this.shown.keys()) this.withdraw(key)
  }
}
