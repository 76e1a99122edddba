import { spawn } from 'node:child_process'

/** Flags carry over. A link was already opened, and whoever asked to restart wants a window. */
export function relaunchArguments(argv: string[]): string[] {
  return argv.slice(1).filter((word) => word.startsWith('--') && word !== '--hidden')
}

/**
 * For Linux, where `app.relaunch` starts the app with no right to gain privileges, which the
 * sandbox's launcher and the next update's pkexec both need.
 */
export function relaunchAfterExit(program: string): void {
  // The read ends when this process does, and the single-instance lock is free by then.
  const script = 'read -r _; exec "$@" </dev/null'
  spawn('/bin/sh', ['-c', script, 'sh', program, ...relaunchArguments(process.argv)], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  }).unref()
}
