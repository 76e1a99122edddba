import { app, dialog } from 'electron'
import { log } from '../log'

const GUESTS_NAMED = 5

/** “Ann, Bo, and 3 more” */
function listGuests(guests: string[]): string {
  const named = guests.slice(0, GUESTS_NAMED)
  if (guests.length > named.length) named.push(`${guests.length - named.length} more`)
  return new Intl.ListFormat('en').format(named)
}

/** For a quit that the user asked for. One that the system asks for is never questioned. */
export async function quitUnlessNeeded(guests: string[]): Promise<void> {
  if (guests.length > 0) {
    const { response } = await dialog.showMessageBox({
      type: 'warning',
      title: 'Parlor',
      message: 'Quit Parlor and stop your server?',
      detail:
        `${listGuests(guests)} will be cut off until you start Parlor again. ` +
        'What they write meanwhile waits on their computers.',
      buttons: ['Keep Running', 'Quit'],
      defaultId: 0,
      cancelId: 0,
    })
    if (response === 0) return
  }
  app.quit()
}

/** Holds every quit back until `windDown` has finished. */
export function beforeQuitting(windDown: () => Promise<void>): void {
  let stage: 'running' | 'winding_down' | 'done' = 'running'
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
