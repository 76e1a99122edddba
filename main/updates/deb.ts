import { execFile } from 'node:child_process'
import { rm } from 'node:fs/promises'
import { promisify } from 'node:util'

const BY_HAND = 'You can also install the new package by hand.'

/** The first two codes are pkexec's. */
function explain({ code, stderr = '' }: { code?: unknown; stderr?: string }): string {
  if (code === 126) return 'The password was not given.'
  if (code === 127) return `The system did not allow it. ${BY_HAND}`
  if (code === 'ENOENT') return `It needs pkexec and apt-get. ${BY_HAND}`
  return stderr.trim().split('\n').at(-1) || `apt-get failed. ${BY_HAND}`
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
