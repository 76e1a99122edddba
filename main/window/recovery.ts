import { app, dialog, type BrowserWindow } from 'electron'
import { log } from '../log'
import { t } from './words'

/** More crashes than this in a minute, and reloading by ourselves would only make a loop. */
const QUIET_RELOADS = 3
const MINUTE = 60_000

async function offerReload(
  window: BrowserWindow,
  message: string,
  otherwise: string,
  signal?: AbortSignal,
): Promise<boolean> {
  window.show()
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    title: 'Parlor',
    message,
    detail: t('recovery_detail'),
    buttons: [t('reload'), otherwise],
    cancelId: 1,
    signal,
  })
  return response === 0
}

/** Brings the page back after a crash or a hang. Sockets and the outbox never noticed either. */
export function recoverPage(window: BrowserWindow, reload: () => void): void {
  const contents = window.webContents
  let crashes: number[] = []

  contents.on('render-process-gone', (_event, { reason, exitCode }) => {
    if (reason === 'clean-exit') return
    log.error({ reason, exitCode }, 'The page has crashed')
    crashes = [...crashes.filter((time) => Date.now() - time < MINUTE), Date.now()]
    // Chromium is still clearing up the dead process while this event runs.
    if (crashes.length <= QUIET_RELOADS) return void setImmediate(reload)
    void offerReload(window, t('keeps_crashing'), t('quit')).then((again) =>
      again ? reload() : app.quit(),
    )
  })

  let asking: AbortController | null = null
  contents.on('responsive', () => asking?.abort())
  contents.on('unresponsive', () => {
    if (asking) return
    log.warn('The page has stopped responding')
    asking = new AbortController()
    void offerReload(window, t('not_responding'), t('wait'), asking.signal).then((again) => {
      asking = null
      if (again) contents.forcefullyCrashRenderer()
    })
  })
}
