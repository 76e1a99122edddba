import { CancellationToken, Provider, type AppUpdater } from 'electron-updater'
import type { ProgressInfo, ResolvedUpdateFileInfo, UpdateInfo } from 'electron-updater'
import type { ProviderRuntimeOptions } from 'electron-updater/out/providers/Provider'
import { Refusal } from './manifest'
import type { Installer } from './updates'
import { t } from './words'

const STALL_MS = 120_000

/**
 * Hands electron-updater a release that is already verified. Its own providers would fetch an
 * unsigned manifest, and send an id that is unique to the installation with the request.
 */
function providerOf(feed: string, info: UpdateInfo): Parameters<AppUpdater['setFeedURL']>[0] {
  class Verified extends Provider<UpdateInfo> {
    constructor(_options: unknown, _updater: unknown, runtime: ProviderRuntimeOptions) {
      super(runtime)
    }

    getLatestVersion(): Promise<UpdateInfo> {
      return Promise.resolve(info)
    }

    resolveFiles(): ResolvedUpdateFileInfo[] {
      return info.files.map((file) => ({ url: new URL(file.url, feed), info: file }))
    }
  }
  return { provider: 'custom', updateProvider: Verified }
}

function explain(cause: unknown): Error {
  const { code, message } = cause as NodeJS.ErrnoException
  if (code === 'ERR_CHECKSUM_MISMATCH') return new Refusal(t('wrong_checksum'), { cause })
  if (code === 'ERR_UPDATER_INVALID_SIGNATURE') {
    return new Refusal(t('wrong_publisher'), { cause })
  }
  if (code === 'ENOSPC') return new Error(t('no_room'), { cause })
  return new Error(t('download_failed', { reason: message.split('\n')[0] ?? '' }), { cause })
}

export function downloadWith(updater: AppUpdater, feed: string): Installer['download'] {
  updater.autoDownload = false
  // Its own hook would also install when the system shuts down.
  updater.autoInstallOnAppQuit = false
  updater.disableWebInstaller = true
  // Block maps are not signed.
  updater.disableDifferentialDownload = true

  return async ({ version }, { name, size, sha512 }, progress, signal) => {
    const files = [{ url: name, size, sha512 }]
    updater.setFeedURL(providerOf(feed, { version, files, path: name, sha512, releaseDate: '' }))

    const token = new CancellationToken()
    let stoppedBy: Error | undefined
    const stop = (reason?: Error): void => {
      stoppedBy = reason
      token.cancel()
    }
    const stall = setTimeout(() => stop(new Error(t('stalled'))), STALL_MS)
    const hear = ({ transferred }: ProgressInfo): void => {
      stall.refresh()
      if (transferred > size) stop(new Refusal(t('file_too_large')))
      else progress((100 * transferred) / size)
    }
    let path = ''
    const note = ({ downloadedFile }: { downloadedFile: string }): void => {
      path = downloadedFile
    }
    signal.addEventListener('abort', () => stop())
    updater.on('download-progress', hear).on('update-downloaded', note)
    try {
      await updater.checkForUpdates()
      signal.throwIfAborted()
      await updater.downloadUpdate(token)
      return path
    } catch (error) {
      throw stoppedBy ?? explain(error)
    } finally {
      clearTimeout(stall)
      updater.off('download-progress', hear).off('update-downloaded', note)
    }
  }
}
