import { whyNoNamespace } from '../../scripts/desk/namespace'
import { findProgram } from '../../scripts/system/path'

/**
 * Why this system cannot run a test, or null when it can. A need is a program's name, or:
 *
 * - `linux`
 * - `namespace`: the test can make a network namespace of its own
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
    case 'desk':
      return process.env.PARLOR_TEST_ADDRESS ? null : 'not started by `npm test -- e2e`'
    default:
      return findProgram(need) ? null : `${need} is not installed`
  }
}
