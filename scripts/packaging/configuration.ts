import { readFileSync } from 'node:fs'
import type { Configuration } from 'electron-builder'
import { load } from 'js-yaml'
import type { BuildInfo } from '../../main/build-info'
import type { UpdateSource } from '../../main/updates/source'
import { fallbackVersion } from '../runtime/fallback'
import { TEST_MARK } from './record'

export interface Recipe {
  version: string
  output: string
  updates: UpdateSource | null
  /** Makes it a test build, on the Electron in this folder. */
  testRuntime: { kind: 'official' | 'fallback'; folder: string } | null
  uncompressed: boolean
  homepage?: string
  maintainer?: string
}

export function readConfiguration(): Configuration {
  return load(readFileSync('electron-builder.yml', 'utf8')) as Configuration
}

function marked(pattern: string | null | undefined): string | undefined {
  return pattern?.replace('.${ext}', `-${TEST_MARK}.\${ext}`)
}

function asTestBuild(base: Configuration, runtime: Recipe['testRuntime']): Configuration {
  if (!runtime) return base
  // Playwright drives the main process through the inspector.
  const electronFuses = { ...base.electronFuses, enableNodeCliInspectArguments: true }
  // Electron 25 predates this fuse.
  if (runtime.kind === 'fallback') delete electronFuses.grantFileProtocolExtraPrivileges
  return {
    ...base,
    artifactName: marked(base.artifactName),
    appImage: { ...base.appImage, artifactName: marked(base.appImage?.artifactName) },
    electronDist: runtime.folder,
    electronVersion: runtime.kind === 'fallback' ? fallbackVersion : undefined,
    electronFuses,
  }
}

/** electron-builder.yml, with what differs from one build to the next. */
export function configure(recipe: Recipe): Configuration {
  const { version, output, updates, testRuntime, uncompressed, homepage, maintainer } = recipe
  const base = asTestBuild(readConfiguration(), testRuntime)
  const parlor: BuildInfo = { testBuild: testRuntime !== null, updates: updates ?? undefined }
  return {
    ...base,
    directories: { ...base.directories, output },
    extraMetadata: {
      ...(base.extraMetadata as object),
      ...(homepage && { homepage }),
      version,
      parlor,
    },
    linux: { ...base.linux, ...(maintainer && { maintainer }) },
    // With this the package gets app-update.yml, without which electron-updater will not download.
    publish: updates && { provider: 'generic', url: updates.feed, publishAutoUpdate: false },
    ...(uncompressed && {
      compression: 'store',
      deb: { ...base.deb, fpm: ['--deb-compression', 'none'] },
    }),
  }
}
