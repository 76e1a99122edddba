import { app, session } from 'electron'
import { buildInfo } from '../build-info'
import { installation, type PackageKind } from '../desktop/installation'
import { fetchManifest, type Fetch } from './feed'
import { manifestName } from './manifest'
import { isSafeAddress } from './source'
import type { Channel, Installer } from './updates'

const EXTENSIONS: Record<PackageKind, string> = {
  deb: '.deb',
  appImage: '.AppImage',
  nsis: '.exe',
  mac: '.zip',
}

/** Chromium's network stack knows the system's proxy. The session is electron-updater's too. */
const fetch: Fetch = (url, options) => {
  const network = session.fromPartition('electron-updater', { cache: false })
  // Every session starts cut off. No page lives in this one, and a redirect may not leave https.
  network.webRequest.onBeforeRequest((request, answer) =>
    answer({ cancel: !isSafeAddress(new URL(request.url)) }),
  )
  return network.fetch(url, options)
}

/** How this copy of the app gets its updates, or null if it was built without a feed. */
export function findChannel(moved: () => void): Channel | null {
  if (!buildInfo.updates) return null
  const { feed, key } = buildInfo.updates
  const running = { platform: process.platform, arch: process.arch, version: app.getVersion() }
  const kind = installation()
  let installer: Installer | undefined
  return {
    key,
    running,
    fetchManifest: () => fetchManifest(fetch, feed + manifestName(running)),
    package:
      kind === 'archive' || kind === 'checkout'
        ? null
        : {
            extension: EXTENSIONS[kind],
            // A file of its own in the build, read only once there is something to download.
            loadInstaller: async () =>
              (installer ??= (await import('./installers')).installers[kind]({ feed, moved })),
          },
  }
}
