import { app, dialog, powerMonitor } from 'electron'
import { formatList } from '../i18n/words'
import { log } from '../log'
import { t } from './words'

const GUESTS_NAMED = 5

let stage: 'running' | 'winding_down' | 'done' = 'running'
let quitter: 'user' | 'system' = 'system'

/** “Ann, Bo, and 3 more” */
function listGuests(guests: string[]): string {
  const named = guests.slice(0, GUESTS_NAMED)
  if (guests.length > named.length) named.push(t('more', { count: guests.length - named.length }))
  return formatList(named)
}

async function agreed(message: string, detail: string, verb: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    title: 'Parlor',
    message,
    detail: t('meanwhile', { consequence: detail }),
    buttons: [t('keep_running'), verb],
    defaultId: 0,
    cancelId: 0,
  })
  return response === 1
}

/** For a quit that the user asked for. One that the system asks for is never questioned. */
export async function quitUnlessNeeded(guests: string[]): Promise<void> {
  const question = t('quit_question')
  const detail = t('quit_detail', { names: listGuests(guests) })
  if (guests.length === 0 || (await agreed(question, detail, t('quit')))) quitForUser()
}

export async function mayRestart(guests: string[]): Promise<boolean> {
  const detail = t('restart_detail', { names: listGuests(guests) })
  return guests.length === 0 || agreed(t('restart_question'), detail, t('restart'))
}

/** Only this counts as the user's quit. A signal or a logout looks like any other to Electron. */
export function quitForUser(): void {
  if (stage !== 'running') return
  const overrule = (): void => void (quitter = 'system')
  app.quit()
  quitter = 'user'
  app.once('before-quit', overrule)
  powerMonitor.once('shutdown', overrule)
}

export function userIsQuitting(): boolean {
  return quitter === 'user'
}

/** Holds every quit back until `windDown` has finished. */
export function beforeQuitting(windDown: () => Promise<void>): void {
  app.on('before-quit', (event) => {
    if (stage === 'done') return
    event.preventDefault()
    if (stage === 'winding_down') return
    stage = 'winding_down'
    windDown()
      .catch((error: unknown) => log.error(error, 'Could not shut down cleanly'))
      .finally(() => {
        stage = 'done'
        app.quit()
      })
  })
}
