import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { runInForeground } from '../programs'
import { chooseRuntime } from '../runtime/choose'
import { electronEnvironment } from '../runtime/launch'
import { SetupError } from '../setup-error'
import { deskPackages, ensurePackages } from '../system/packages'
import { findProgram } from '../system/path'
import { deskAddress, namespaceFlags, whyNoNamespace } from './namespace'

const programs = ['setpriv', 'Xvfb', 'dbus-daemon', 'openbox', 'xprop']

/** Installs what a desk needs and gives Electron's path, or throws why there can be no desk. */
export function prepareDesk(): string {
  ensurePackages(deskPackages)
  const absent = programs.filter((name) => !findProgram(name))
  const obstacle = whyNoNamespace() ?? (absent.length ? `${absent.join(', ')} not found` : null)
  if (obstacle) throw new SetupError(`A private desktop cannot be set up: ${obstacle}.`)
  return chooseRuntime().executable
}

/** Runs a command on a desktop of its own: screen, session bus, window manager and network. */
export async function runAtDesk(command: string[], electron: string): Promise<number> {
  const runtimeFolder = mkdtempSync(join(tmpdir(), 'parlor-desk-'))
  const env = {
    ...withoutSession(electronEnvironment()),
    XDG_RUNTIME_DIR: runtimeFolder,
    XDG_SESSION_TYPE: 'x11',
    NO_AT_BRIDGE: '1',
    // Playwright names its cache in /tmp after the user id, and on a desk every user is root.
    PWTEST_CACHE_DIR: resolve('node_modules/.cache/playwright'),
    PARLOR_ELECTRON: electron,
    PARLOR_TEST_ADDRESS: deskAddress,
  }
  // A shell is the first process because it collects orphans, which Node would leave as zombies.
  const init = ['sh', '-c', '"$@"; exit $?', 'desk']
  const inside = [process.execPath, 'scripts/run.js', 'desk-inside', ...command]
  try {
    return await runInForeground(
      'setpriv',
      ['--pdeathsig', 'KILL', 'unshare', ...namespaceFlags(), ...init, ...inside],
      // unshare ignores gentler signals.
      { env, stopSignal: 'SIGKILL' },
    )
  } finally {
    rmSync(runtimeFolder, { recursive: true, force: true })
  }
}

/** Drops what leads to the user's own desktop, and proxies, which the desk cannot reach. */
function withoutSession(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const session = /^(.*DISPLAY|XAUTHORITY|DBUS_.*|.*DESKTOP.*|SESSION_MANAGER|.*_PROXY)$/i
  return Object.fromEntries(Object.entries(env).filter(([name]) => !session.test(name)))
}
