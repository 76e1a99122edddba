// npm's `prepare` step: builds the server when npm packs this folder or installs it from git.
// Plain JavaScript, like run.js, because no package is installed yet.
import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

// npm sets this for a package that it fetches, and not for `npm install` or `npm ci` in a checkout.
if (process.env.npm_package_resolved) {
  // The build's tools belong in this folder, wherever the package itself is going.
  const inherited = /^npm_config_(global|location|prefix|omit|dry_run)$/i
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !inherited.test(name)),
  )
  const run = fileURLToPath(new URL('run.js', import.meta.url))
  const build = spawnSync(process.execPath, [run, 'build', 'server'], { env, stdio: 'inherit' })
  process.exitCode = build.status ?? 1
}
