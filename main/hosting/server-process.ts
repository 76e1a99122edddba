import { createInterface } from 'node:readline'
import { utilityProcess, type UtilityProcess } from 'electron'
import { ParlorError } from '../../protocol/errors'
import type {
  ArchiveCommand,
  ArchiveSummary,
  HostCommand,
  HostReport,
} from '../../protocol/hosting'
import type { RouterState } from '../../protocol/router'
import { log, logServerLine } from '../log'
import { built } from '../paths'
import { Runners } from './runners'
import { t } from './words'

/** A server that takes longer than this to shut down is ended by force. */
const STOP_WAIT_MS = 8000

type Report<Type extends HostReport['type']> = Extract<HostReport, { type: Type }>

export class StartFailure extends ParlorError {
  readonly portTaken: boolean

  constructor({ cause, message }: Report<'failed'>) {
    super('hosting', message, cause === 'port_taken' ? { field: 'port' } : {})
    this.portTaken = cause === 'port_taken'
  }
}

/** One run of the server, in a utility process. */
export class ServerProcess {
  readonly exited: Promise<void>
  private readonly child: UtilityProcess

  constructor(serviceName = 'Parlor server') {
    this.child = utilityProcess.fork(built('server', 'utility.cjs'), [], {
      serviceName,
      stdio: ['ignore', 'ignore', 'pipe'],
    })
    if (this.child.stderr) createInterface(this.child.stderr).on('line', logServerLine)
    // Unheard, a fatal error in the server would be thrown in this process. `exit` follows it.
    this.child.on('error', (type, location) => log.error({ type, location }, 'The server crashed'))
    this.exited = new Promise((resolve) => this.child.once('exit', () => resolve()))
    const runners = new Runners((command) => this.child.postMessage(command))
    this.child.on('message', (report: HostReport) => {
      if (report.type === 'runner') runners.obey(report)
    })
    this.child.once('exit', () => runners.killAll())
  }

  tell(command: HostCommand): void {
    this.child.postMessage(command)
  }

  watchRouter(changed: (router: RouterState) => void): void {
    this.child.on('message', (report: HostReport) => {
      if (report.type === 'router') changed(report.router)
    })
  }

  ask<Type extends HostReport['type']>(command: HostCommand, type: Type): Promise<Report<Type>> {
    return new Promise((resolve, reject) => {
      const hear = (report: HostReport): void => {
        if (report.type === type) resolve(report as Report<Type>)
        else if (report.type === 'failed') reject(new StartFailure(report))
        else return
        this.child.off('message', hear)
      }
      this.child.on('message', hear)
      void this.exited.then(() => reject(new ParlorError('hosting', t('stopped'))))
      this.tell(command)
    })
  }

  async stop(): Promise<void> {
    const force = setTimeout(() => {
      if (this.child.pid) process.kill(this.child.pid, 'SIGKILL')
    }, STOP_WAIT_MS)
    this.tell({ type: 'stop' })
    await this.exited
    clearTimeout(force)
  }
}

/** In a process of its own, so that a running server goes on undisturbed. */
export async function runArchiveCommand(command: ArchiveCommand): Promise<ArchiveSummary> {
  const process = new ServerProcess('Parlor backup')
  try {
    return (await process.ask(command, 'archive')).archive
  } finally {
    await process.stop()
  }
}
