import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { app } from 'electron'
import type { UpdateSource } from './updates/source'

/** What `npm run dist` writes into the packaged `package.json`, under `parlor`. */
export interface BuildInfo {
  testBuild: boolean
  updates?: UpdateSource
}

function read(): BuildInfo {
  if (!app.isPackaged) return { testBuild: false }
  const manifest = readFileSync(join(app.getAppPath(), 'package.json'), 'utf8')
  // A package made some other way has passed none of a release's checks.
  return (JSON.parse(manifest) as { parlor?: BuildInfo }).parlor ?? { testBuild: true }
}

export const buildInfo: BuildInfo = read()
