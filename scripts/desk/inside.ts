import { spawn } from 'node:child_process'
import { networkInterfaces } from 'node:os'
import { createInterface } from 'node:readline'
import type { Readable } from 'node:stream'
import { setTimeout as pause } from 'node:timers/promises'
import { attempt, perform, runInForeground } from '../programs'
import { SetupError } from '../setup-error'
import { networkSetup } from './namespace'

/** The part of `runAtDesk` that runs within the namespaces. What it starts ends with them. */
export async function run([program = '', ...args]: string[]): Promise<number> {
  if (Object.keys(networkInterfaces()).length > 0) {
    throw new SetupError('This is no new network namespace. Use `npm run desk`.')
  }
  for (const step of networkSetup) perform('ip', step)

  // Only the abstract socket is left, which is private to the namespace: desks cannot collide.
  const listen = ['-nolisten', 'tcp', '-nolisten', 'unix']
  const screen = ['-screen', '0', '1920x1200x24', '-noreset']
  const display = await startDaemon('Xvfb', [':99', '-displayfd', '3', ...listen, ...screen])
  process.env.DISPLAY = `:${display}`

  process.env.DBUS_SESSION_BUS_ADDRESS = await startDaemon('dbus-daemon', [
    '--session',
    '--nofork',
    `--address=unix:dir=${process.env.XDG_RUNTIME_DIR}`,
    '--print-address=3',
  ])

  await startWindowManager()
  return runInForeground(program, args)
}

/** Gives the line that the daemon writes to descriptor 3 once it is ready. */
async function startDaemon(program: string, args: string[]): Promise<string> {
  const daemon = spawn(program, args, { stdio: ['ignore', 'ignore', 'ignore', 'pipe'] })
  daemon.unref()
  const ready = daemon.stdio[3] as Readable
  for await (const line of createInterface(ready)) {
    ready.destroy()
    return line
  }
  throw new SetupError(`\`${program} ${args.join(' ')}\` ended before it was ready.`)
}

async function startWindowManager(): Promise<void> {
  spawn('openbox', ['--sm-disable'], { stdio: 'ignore' }).unref()
  const deadline = Date.now() + 30_000
  while (Date.now() < deadline) {
    const check = attempt('xprop', ['-root', '_NET_SUPPORTING_WM_CHECK'])
    if (check.ok && check.output.includes('window id')) return
    await pause(25)
  }
  throw new SetupError('openbox did not start.')
}
