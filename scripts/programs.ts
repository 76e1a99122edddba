import { spawn, spawnSync, type SpawnOptions } from 'node:child_process'
import { constants } from 'node:os'
import { isatty } from 'node:tty'
import { SetupError } from './setup-error'

const forwarded: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP']
const firstParent = process.ppid

/** A code above this one says that a signal ended the program. */
export const interrupted = 128

export interface ForegroundOptions extends SpawnOptions {
  /** Sent in place of the signal that we received. */
  stopSignal?: NodeJS.Signals
}

/** Runs a program as if it were this one: it has our terminal and signals, and gives its code. */
export function runInForeground(
  program: string,
  args: string[],
  { stopSignal, ...options }: ForegroundOptions = {},
): Promise<number> {
  const child = spawn(program, args, { stdio: 'inherit', ...options })
  const forward = (signal: NodeJS.Signals): void => {
    // A terminal gives Ctrl+C to the child itself, and a second one could cut its shutdown short.
    if (signal !== 'SIGINT' || !isatty(0)) child.kill(stopSignal ?? signal)
  }
  for (const signal of forwarded) process.on(signal, forward)
  const watch = whenAbandoned(() => forward('SIGTERM'))

  return new Promise<number>((resolve, reject) => {
    child.on('error', (error) => reject(new SetupError(`Cannot run ${program}: ${error.message}`)))
    child.on('exit', (code, signal) =>
      resolve(signal ? interrupted + constants.signals[signal] : code!),
    )
  }).finally(() => {
    for (const signal of forwarded) process.off(signal, forward)
    clearInterval(watch)
  })
}

/**
 * npm hands its signals to the shell that started us, and Debian's shell dies of them without
 * passing them on. Having a new parent is then the only sign that we were told to stop.
 */
function whenAbandoned(stop: () => void): NodeJS.Timeout | undefined {
  if (!process.env.npm_lifecycle_event) return undefined
  const watch = setInterval(() => {
    if (process.ppid === firstParent) return
    clearInterval(watch)
    stop()
  }, 100)
  return watch
}

export type Outcome = { ok: true; output: string } | { ok: false; reason: string }

/** Runs a program to its end in silence. */
export function attempt(program: string, args: string[], options: SpawnOptions = {}): Outcome {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    ...options,
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
  })
  if (status === 0) return { ok: true, output: stdout }
  return { ok: false, reason: error?.message ?? (stderr.trim() || `exit code ${status}`) }
}

/** Like `attempt`, for a step that must succeed. */
export function perform(program: string, args: string[], options: SpawnOptions = {}): string {
  const outcome = attempt(program, args, options)
  if (outcome.ok) return outcome.output
  throw new SetupError(`\`${[program, ...args].join(' ')}\` failed:\n${outcome.reason}`)
}
