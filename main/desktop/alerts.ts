import { Alerts as SharedAlerts, type AlertsOptions } from '../../client/alerts/alerts'
import { Notifications } from './notifications'
import { t, wording } from './words'

/** Alerts as native notifications, and the one that only a desktop has. */
export class Alerts extends SharedAlerts {
  constructor(options: AlertsOptions) {
    super(options, new Notifications(), wording)
  }

  stillRunning(): void {
    const body = t('still_running_detail')
    const content = { title: t('still_running'), body, silent: true }
    this.notifications.show('tray', content, () => this.options.show())
  }
}
