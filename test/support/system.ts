import { spawnSync } from 'node:child_process'
import { whyNoNamespace } from '../../scripts/desk/namespace'
import { findProgram } from '../../scripts/system/path'

/**
 * Why this system cannot run a test, or null when it can. A need is a program's name, or:
 *
 * - `linux`
 * - `namespace`: the test can make a network namespace of its own
 * - `sandbox`: an unprivileged user can run bubblewrap, as terminals do
 * - `desk`: the test is running inside `npm run desk` or `npm test -- e2e`
 *
 *     const reason = whyUnavailable('desk', 'dunst')
 *     test.skip(reason !== null, reason ?? '')
 */
export function whyUnavailable(...needs: string[]): string | null {
  const reasons = needs.map(whyMissing).filter((reason) => reason !== null)
  return reasons.length > 0 ? reasons.join('; ') : null
}

function whyMissing(need: string): string | null {
  switch (need) {
    case 'linux':
      return process.platform === 'linux' ? null : 'this is not Linux'
    case 'namespace':
      return whyNoNamespace()
    case 'sandbox':
      return whyUnavailable('linux', 'bwrap', 'script', 'prlimit', 'choom') ?? whyNoSandbox()
    case 'desk':
      return process.env.PARLOR_TEST_ADDRESS ? null : 'not started by `npm test -- e2e`'
    default:
      return findProgram(need) ? null : `${need} is not installed`
  }
}

function whyNoSandbox(): string | null {
  const user = process.geteuid?.() === 0 ? { uid: 65534, gid: 65534 } : {}
  const options = '--unshare-all --ro-bind / / --proc /proc --size 4096 --tmpfs /tmp true'
  const env = { PATH: '/usr/bin:/bin' }
  const { status, stderr } = spawnSync('bwrap', options.split(' '), { ...user, env, cwd: '/' })
  return status === 0 ? null : `bubblewrap does not work here: ${String(stderr).trim()}`
}
