import { execFile } from 'node:child_process'
import { rm } from 'node:fs/promises'
import { promisify } from 'node:util'
import { t } from './words'

/** The first two codes are pkexec's. */
function explain({ code, stderr = '' }: { code?: unknown; stderr?: string }): string {
  if (code === 126) return t('no_password')
  if (code === 127) return t('not_allowed')
  if (code === 'ENOENT') return t('needs_tools')
  return stderr.trim().split('\n').at(-1) || t('apt_failed')
}

/**
 * electron-updater's own way freezes the window during the password prompt, and answers a
 * dismissed prompt with a second one, whose success it takes for an installed update.
 */
export async function installDeb(path: string): Promise<void> {
  const apt = '/usr/bin/apt-get'
  const install = ['install', '--yes', '--no-remove', '--no-install-recommends', path]
  const run = promisify(execFile)
  try {
    if (process.getuid?.() === 0) await run(apt, install)
    else await run('pkexec', ['--disable-internal-agent', apt, ...install])
  } catch (cause) {
    throw new Error(explain(cause as object), { cause })
  }
  // The update is in, whether or not the cache can be tidied.
  await rm(path).catch(() => undefined)
}
