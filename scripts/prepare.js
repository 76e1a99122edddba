// npm's `prepare` step: builds the server when npm packs this folder or installs it from git.
// Plain JavaScript, like run.js, because no package is installed yet.
import { spawnSync } from 'node:child_process'
import { copyFileSync, existsSync, mkdirSync, realpathSync, rmSync, unlinkSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)))

// What is installed from here belongs in the folder at hand, wherever the package itself is going.
const inherited = /^npm_config_(global|location|prefix|include|omit|dry_run)$/i
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !inherited.test(name)),
)

/**
 * To prepare a git clone npm runs `npm install` in it, which inherits `--global`. That replaces the
 * half-installed package with a link to the clone, which is about to be deleted.
 *
 * @returns {string | undefined}
 */
function strayLink() {
  const { _PACOTE_NO_PREPARE_: preparing, npm_config_global_prefix: prefix } = process.env
  if (!preparing || !prefix) return undefined
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'parlor')
  return existsSync(link) && realpathSync(link) === root ? link : undefined
}

/**
 * Puts back what the link replaced: a folder with the native packages in it.
 *
 * @param {string} folder
 */
function mend(folder) {
  unlinkSync(folder)
  mkdirSync(folder)
  const files = ['package.json', 'package-lock.json']
  for (const name of files) copyFileSync(join(root, name), join(folder, name))
  const command = 'npm ci --omit=dev --ignore-scripts --no-audit --no-fund --loglevel=error'
  const { status } = spawnSync(command, { cwd: folder, env, shell: true, stdio: 'inherit' })
  for (const name of files) rmSync(join(folder, name))
  return status
}

function build() {
  const args = [join(root, 'scripts', 'run.js'), 'build', 'server']
  return spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status
}

// npm sets this for a package that it fetches, and not for `npm install` or `npm ci` in a checkout.
if (process.env.npm_package_resolved) {
  const link = strayLink()
  process.exitCode = (link ? mend(link) : build()) ?? 1
}
