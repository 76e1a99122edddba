import { existsSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs'
import { homedir } from 'node:os'
import { dirname } from 'node:path'

export const HOME = '/home/parlor'

const SYSTEM = ['/usr', '/bin', '/sbin', '/lib', '/lib64']
/** Where a machine's keeper puts things of their own. */
const LOCAL = ['/usr/local', '/usr/etc', '/usr/src', '/usr/home']
const OF_ETC = ['/etc/alternatives', '/etc/ld.so.cache', '/etc/terminfo']
const OF_PROC = ['/proc/cmdline', '/proc/keys']
const SEMAPHORE_BYTES = 256 * 1024

function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(`${folder}/`)
}

/** Nothing can be mounted below a folder that the sandbox's user may not enter. */
function outermostClosed(folder: string): string {
  let closed = folder
  for (let above = dirname(folder); above !== '/'; above = dirname(above)) {
    if ((statSync(above).mode & 0o001) === 0) closed = above
  }
  return closed
}

function foldersToCover(data: string, shown: string[]): string[] {
  const folders = [...LOCAL, homedir(), data]
    .filter((folder) => existsSync(folder))
    .map((folder) => realpathSync(folder))
    .filter((folder) => shown.some((root) => isWithin(folder, root)))
    .map(outermostClosed)
  return [...new Set(folders)].filter(
    (folder) => !folders.some((other) => other !== folder && isWithin(folder, other)),
  )
}

/** Bubblewrap's options for all that a terminal sees. Only its one sized folder can be written. */
export function mounts(data: string, diskBytes: number): string[] {
  const system = SYSTEM.filter((path) => existsSync(path))
  const links = system.filter((path) => lstatSync(path).isSymbolicLink())
  const shown = system.filter((path) => !links.includes(path))
  return [
    ...shown.map((path) => ['--ro-bind', path, path]),
    ...links.map((path) => ['--symlink', readlinkSync(path), path]),
    ...foldersToCover(data, shown).map((path) => ['--tmpfs', path, '--remount-ro', path]),
    ...OF_ETC.map((path) => ['--ro-bind-try', path, path]),
    ['--proc', '/proc'],
    ...OF_PROC.filter((path) => existsSync(path)).map((path) => ['--ro-bind', '/dev/null', path]),
    ['--dev', '/dev'],
    // It reads the same, but cannot be mapped as shared memory that no process is charged with.
    ['--dev-bind', '/dev/full', '/dev/zero'],
    ['--size', String(SEMAPHORE_BYTES), '--tmpfs', '/dev/shm'],
    ['--size', String(diskBytes), '--tmpfs', '/home'],
    ['--dir', HOME, '--dir', '/home/.tmp', '--symlink', 'home/.tmp', '/tmp'],
    ...['/proc', '/dev', '/'].map((path) => ['--remount-ro', path]),
  ].flat()
}
