import { once } from 'node:events'
import { access, constants } from 'node:fs/promises'
import { dirname } from 'node:path'
import { autoUpdater as squirrel } from 'electron'
import { AppImageUpdater, DebUpdater, MacUpdater, NsisUpdater } from 'electron-updater'
import type { BaseUpdater } from 'electron-updater'
import type { PackageKind } from '../desktop/installation'
import { installDeb } from './deb'
import { downloadWith } from './download'
import { relaunchAfterExit } from './relaunch'
import type { Installer } from './updates'
import { t } from './words'

export interface Surroundings {
  feed: string
  /** The program has a new path, which whatever starts it must learn. */
  moved(): void
}

function installOrThrow(updater: BaseUpdater, restart: boolean): void {
  let failure = new Error(t('installer_did_not_start'))
  updater.once('error', (error) => (failure = error))
  if (updater.install(true, restart)) return
  // Otherwise it would ignore every later attempt.
  Object.assign(updater, { quitAndInstallCalled: false })
  throw failure
}

function deb({ feed }: Surroundings): Installer {
  return {
    download: downloadWith(new DebUpdater(), feed),
    stage: installDeb,
    finish(restart) {
      if (restart) relaunchAfterExit(process.execPath)
    },
  }
}

function appImage(surroundings: Surroundings): Installer {
  const updater = new AppImageUpdater()
  let image = process.env.APPIMAGE ?? ''
  updater.on('appimage-filename-updated', (path) => {
    image = process.env.APPIMAGE = path
    surroundings.moved()
  })
  return {
    download: downloadWith(updater, surroundings.feed),
    async stage() {
      await access(dirname(image), constants.W_OK).catch((cause: unknown) => {
        throw new Error(t('may_not_write', { folder: dirname(image) }), { cause })
      })
      installOrThrow(updater, false)
    },
    finish(restart) {
      if (restart) relaunchAfterExit(image)
    },
  }
}

function nsis({ feed }: Surroundings): Installer {
  const updater = new NsisUpdater()
  return {
    download: downloadWith(updater, feed),
    // The installer ends a running app by force, so all of it waits for the wind-down.
    stage: () => Promise.resolve(),
    finish: (restart) => installOrThrow(updater, restart),
  }
}

function mac({ feed }: Surroundings): Installer {
  return {
    download: downloadWith(new MacUpdater(), feed),
    // Once Squirrel has the update it installs at any exit, so it gets it only now.
    async stage() {
      const taken = once(squirrel, 'update-downloaded')
      squirrel.checkForUpdates()
      await taken
    },
    finish(restart) {
      if (restart) squirrel.quitAndInstall()
    },
  }
}

export const installers: Record<PackageKind, (surroundings: Surroundings) => Installer> = {
  deb,
  appImage,
  nsis,
  mac,
}
