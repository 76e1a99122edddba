import { statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { attempt } from '../programs'
import { SetupError } from '../setup-error'
import { findProgram } from '../system/path'
import { isRoot } from '../system/user'

const setuidBit = 0o4000

/** Chromium will not start sandboxed as root. For anyone else the sandbox stays on. */
export function sandboxFlags(executable: string): string[] {
  if (process.platform !== 'linux') return []
  if (isRoot()) return ['--no-sandbox']

  const launcher = join(dirname(executable), 'chrome-sandbox')
  const file = statSync(launcher, { throwIfNoEntry: false })
  if (file?.uid === 0 && file.mode & setuidBit) return []
  if (!findProgram('unshare') || attempt('unshare', ['--map-root-user', 'true']).ok) return []

  throw new SetupError(
    "This system denies user namespaces, so Electron's sandbox needs its own launcher. Run once:\n" +
      `  sudo chown root:root '${launcher}' && sudo chmod 4755 '${launcher}'`,
  )
}

/** Terminals inside Electron-based editors can leak a variable that turns Electron into Node. */
export function electronEnvironment(): NodeJS.ProcessEnv {
  return { ...process.env, ELECTRON_RUN_AS_NODE: undefined }
}
