import { attempt } from '../programs'
import { findProgram } from '../system/path'
import { isRoot } from '../system/user'

/** The desk's address, on a link that leads nowhere. WebRTC ignores loopback, so it needs one. */
export const deskAddress = '10.213.0.2'
const gateway = '10.213.0.1'

export const networkSetup: string[][] = [
  'link set lo up',
  'link add desk0 type veth peer name desk1',
  // An IPv6 address arrives a moment late, and Chromium takes that for a change of network.
  'link set desk0 addrgenmode none',
  'link set desk1 addrgenmode none',
  `address add ${deskAddress}/24 dev desk0`,
  'link set desk1 up',
  'link set desk0 up',
  `route add default via ${gateway}`,
].map((line) => line.split(' '))

/**
 * Arguments to `unshare`. The process namespace is for tidiness: when its first process ends, the
 * kernel ends all the others, daemons included.
 */
export function namespaceFlags(): string[] {
  const user = isRoot() ? [] : ['--map-root-user']
  return [...user, '--net', '--pid', '--fork', '--kill-child', '--mount-proc']
}

export function whyNoNamespace(): string | null {
  if (process.platform !== 'linux') return 'network namespaces exist on Linux only'
  const absent = ['unshare', 'ip'].find((name) => !findProgram(name))
  if (absent) return `${absent} is not installed`
  const trial = attempt('unshare', [...namespaceFlags(), 'ip', 'link', 'add', 'type', 'veth'])
  return trial.ok ? null : `this user cannot make a network namespace (${trial.reason})`
}
