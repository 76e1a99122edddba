import { utilityProcess, type UtilityProcess } from 'electron'
import { RUNNER_BUNDLE, type RunnerCommand, type RunnerReport } from '../../protocol/hosting'
import { log } from '../log'
import { built } from '../paths'

function kill(child: UtilityProcess): void {
  if (child.pid === undefined) return void child.once('spawn', () => kill(child))
  try {
    process.kill(child.pid, 'SIGKILL')
  } catch {
    // It has just ended by itself.
  }
}

/** The processes for users' databases. Only the main process can start them in a packaged app. */
export class Runners {
  private readonly children = new Map<number, UtilityProcess>()

  constructor(private readonly tellServer: (command: RunnerCommand) => void) {}

  obey(report: RunnerReport): void {
    if (report.action === 'start') return this.start(report.id, report.server_pid)
    const child = this.children.get(report.id)
    if (!child) return
    if (report.action === 'send') child.postMessage(report.text)
    else kill(child)
  }

  /** The server is gone, and is told nothing more. */
  killAll(): void {
    this.children.forEach(kill)
    this.children.clear()
  }

  private start(id: number, serverId: number): void {
    const child = utilityProcess.fork(built('server', RUNNER_BUNDLE), [String(serverId)], {
      serviceName: 'Parlor database',
      stdio: 'ignore',
    })
    this.children.set(id, child)
    child.on('message', (text: string) => {
      if (this.children.has(id)) this.tellServer({ type: 'runner', id, text })
    })
    child.on('error', (type, location) =>
      log.error({ type, location }, 'A database process crashed'),
    )
    child.once('exit', () => {
      if (this.children.delete(id)) this.tellServer({ type: 'runner', id, text: null })
    })
  }
}
