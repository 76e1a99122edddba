import { fork } from 'node:child_process'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { RUNNER_BUNDLE, type RunnerCommand, type RunnerReport } from '../../../protocol/hosting'

export interface RunnerEvents {
  heard(text: string): void
  ended(): void
}

export interface RunnerProcess {
  send(text: string): void
  kill(): void
}

export type LaunchRunner = (events: RunnerEvents) => RunnerProcess

/** The bundle beside the server's own or, where the server runs from its source, the source. */
function runnerCommand(): [string, ...string[]] {
  const here = fileURLToPath(import.meta.url)
  if (!here.endsWith('.ts')) return [join(dirname(here), RUNNER_BUNDLE)]
  const jiti = dirname(createRequire(here).resolve('jiti/package.json'))
  return [join(jiti, 'lib', 'jiti-cli.mjs'), join(dirname(here), 'runner', 'main.ts')]
}

export const forkRunner: LaunchRunner = (events) => {
  const [script, ...args] = runnerCommand()
  const child = fork(script, [...args, String(process.pid)], {
    execArgv: [],
    // The server's own variables may hold passwords.
    env: { LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH, TZ: process.env.TZ },
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  })
  child.on('message', (text: string) => events.heard(text))
  child.on('exit', () => events.ended())
  // One that never started has no exit.
  child.on('error', () => child.pid === undefined && events.ended())
  return { send: (text) => void child.send(text), kill: () => void child.kill('SIGKILL') }
}

/** In the desktop app the server cannot start Node, so the main process starts runners for it. */
export class BorrowedRunners {
  private readonly running = new Map<number, RunnerEvents>()
  private lastId = 0

  constructor(private readonly ask: (report: RunnerReport) => void) {}

  readonly launch: LaunchRunner = (events) => {
    const id = ++this.lastId
    this.running.set(id, events)
    this.ask({ type: 'runner', id, action: 'start', server_pid: process.pid })
    return {
      send: (text) => this.ask({ type: 'runner', id, action: 'send', text }),
      kill: () => this.ask({ type: 'runner', id, action: 'kill' }),
    }
  }

  hear({ id, text }: RunnerCommand): void {
    const events = this.running.get(id)
    if (text !== null) return events?.heard(text)
    this.running.delete(id)
    events?.ended()
  }

  /** The app is gone, and its runners go with it. */
  abandon(): void {
    for (const id of this.running.keys()) this.hear({ type: 'runner', id, text: null })
  }
}
