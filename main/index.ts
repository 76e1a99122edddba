import './compat'
import { app, dialog } from 'electron'
import { toFailure } from '../protocol/errors'
import { LINK_CHARACTERS, LINK_SCHEME } from '../protocol/links'
import { fillAboutPanel } from './desktop/about'
import { registerWithDesktop } from './desktop/link-handler'
import { startedAtLogin } from './desktop/login-item'
import { t } from './desktop/words'
import { logFolder } from './diagnostics/export'
import { speakSystemLanguage } from './i18n/system-language'
import { log, logToFolder } from './log'
import { Parlor } from './parlor'
import { findKeyring } from './storage/keyring'
import { confinePages } from './window/confinement'
import { declareSchemes, servePage } from './window/page'

async function launch(): Promise<Parlor> {
  await app.whenReady()
  speakSystemLanguage()
  fillAboutPanel()
  servePage()
  const parlor = new Parlor(await findKeyring())
  await parlor.start(!startedAtLogin())
  registerWithDesktop().catch((error: unknown) => log.warn(error, 'Links may not open Parlor'))
  return parlor
}

function giveUp(error: unknown): void {
  log.fatal(error, 'Could not start')
  dialog.showErrorBox(t('could_not_start'), toFailure(error).message)
  app.exit(1)
}

function run(): void {
  logToFolder(logFolder())
  log.info({ version: app.getVersion(), electron: process.versions.electron }, 'Starting')
  process.on('uncaughtExceptionMonitor', (error) => log.error(error, 'An uncaught error'))
  process.on('unhandledRejection', (error) => log.error(error, 'An unhandled rejection'))

  // Hidden behind mDNS names, the addresses of two callers fail to resolve across VPNs and subnets.
  app.commandLine.appendSwitch('disable-features', 'WebRtcHideLocalIpsWithMdns')
  if (process.platform === 'win32') app.setAppUserModelId('chat.parlor.desktop')
  declareSchemes()
  confinePages()

  const launched = launch().catch(giveUp)
  const show = (): void => void launched.then((parlor) => parlor?.show())
  const openLinkIn = (words: string[]): void => {
    const link = words.find((word) => word.toLowerCase().startsWith(`${LINK_SCHEME}://`))
    if (!link) return
    // One character too many is kept, so that the page can say why the link is refused.
    const intent = { name: 'open_link', link: link.slice(0, LINK_CHARACTERS + 1) } as const
    void launched.then((parlor) => parlor?.ask(intent))
  }

  openLinkIn(process.argv)
  app.on('open-url', (_event, link) => openLinkIn([link]))
  // Starting Parlor again is the way back to the window on a desktop that has no tray.
  app.on('second-instance', (_event, words) => {
    show()
    openLinkIn(words)
  })
  app.on('activate', show)
}

if (app.requestSingleInstanceLock()) run()
else app.quit()
