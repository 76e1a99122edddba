import { execFile } from 'node:child_process'
import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { promisify } from 'node:util'
import { systemCallFilter } from './system-calls'

/** Never the server's own PATH, which might lead to programs that others can write. */
export const SYSTEM_PATH = '/usr/bin:/bin'

const PACKAGES = {
  bubblewrap: ['bwrap'],
  'util-linux': ['script', 'prlimit', 'taskset', 'choom'],
  coreutils: ['nice', 'stty'],
  bash: ['bash'],
}

/** Why terminals cannot run. The message is for all who may use them, `detail` for the owner. */
export class Obstacle extends Error {
  constructor(
    message: string,
    readonly detail = '',
  ) {
    super(message)
  }
}

export interface Host {
  filter: Buffer
  /** The one core that all terminals share. */
  core: string
  /** Whether this bubblewrap has `--disable-userns`. The filter refuses them in any case. */
  forbidsUserNamespaces: boolean
}

function isInstalled(program: string): boolean {
  return SYSTEM_PATH.split(':').some((folder) => existsSync(`${folder}/${program}`))
}

/** Throws an `Obstacle` if this machine lacks a part of the sandbox. */
export async function examineHost(): Promise<Host> {
  if (process.platform !== 'linux') {
    throw new Obstacle('Terminals need a server that runs on Linux, which alone has their sandbox.')
  }
  const filter = systemCallFilter()
  if (!filter) throw new Obstacle('Terminals need a server with an x64 or arm64 processor.')
  for (const [name, programs] of Object.entries(PACKAGES)) {
    const missing = programs.find((program) => !isInstalled(program))
    if (missing) throw new Obstacle(`The server lacks the program ${missing}, of ${name}.`)
  }
  const { stdout } = await promisify(execFile)('bwrap', ['--help'], { env: { PATH: SYSTEM_PATH } })
  if (!stdout.includes('--size')) {
    throw new Obstacle('The server’s bubblewrap cannot limit files. Terminals need 0.7 or newer.')
  }
  const status = await readFile('/proc/self/status', 'utf8')
  return {
    filter,
    core: /^Cpus_allowed_list:.*?(\d+)$/m.exec(status)?.[1] ?? '0',
    forbidsUserNamespaces: stdout.includes('--disable-userns'),
  }
}

/** Puts into words why the sandbox did not come up. */
export function obstacleFrom(error: unknown): Obstacle {
  if (error instanceof Obstacle) return error
  const detail = (error instanceof Error ? error.message : String(error)).trim()
  if (!/namespace|uid map|not permitted|permission denied/i.test(detail)) {
    return new Obstacle('The sandbox did not start on this server.', detail)
  }
  const reason = process.env.INVOCATION_ID
    ? 'The server may not make a sandbox. Its systemd unit, or the system, forbids user namespaces.'
    : 'The server may not make a sandbox. Its system or container forbids user namespaces.'
  return new Obstacle(reason, detail)
}
