// The way in for every command. It is plain JavaScript and imports no package at the top,
// because it has to run in a fresh clone.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Parlor is built with Node 20.19 or newer, and this is ${process.version}.`)
  process.exit(1)
}

/** @type {(lockFile: string) => Record<string, { version?: string, optional?: boolean }>} */
const packagesIn = (lockFile) =>
  existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {}

const installed = packagesIn('node_modules/.package-lock.json')
const outdated = Object.entries(packagesIn('package-lock.json')).some(
  ([path, { version, optional }]) =>
    path !== '' && (installed[path] ? installed[path].version !== version : !optional),
)

if (outdated) {
  console.error('Installing dependencies…')
  const verb = existsSync('node_modules') ? 'install --no-save' : 'ci'
  // Every native package ships its binaries, so no install script has to run.
  const flags = '--include=dev --ignore-scripts --no-audit --no-fund --loglevel=error'
  const { status } = spawnSync(`npm ${verb} ${flags}`, { shell: true, stdio: ['ignore', 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

const { createJiti } = await import('jiti')
/** @type {typeof import('./dispatch')} */
const { dispatch } = await createJiti(import.meta.url).import('./dispatch.ts')
process.exitCode = await dispatch(process.argv.slice(2))
