import { ParlorError } from '../../../protocol/errors'
import type { LaunchRunner, RunnerProcess } from './launch'
import type { Bounds, Job, Order, Report } from './runner/messages'

/** For starting and for committing, on which a user's SQL has little bearing. */
const PATIENCE_MS = 20_000

function stopped(bounds: Bounds, limit: keyof Bounds, why: string): ParlorError {
  const figure = bounds[limit].toLocaleString('en')
  const message = `The query was stopped, and changed nothing: ${why.replace('#', figure)}.`
  return new ParlorError('limit_exceeded', message, { limit })
}

const broken = (): ParlorError =>
  new ParlorError(
    'unavailable',
    'The server’s database process failed. Its host needs to check the log.',
  )

/** The server's end of one runner. */
export class RunnerLink {
  /** Resolves once the process is gone, and so holds no file. */
  readonly ended: Promise<void>
  /** When the present job began, while it can still be stopped without a trace. */
  workingSince: number | null = null
  usable = true
  private readonly process: RunnerProcess
  private readonly ready: Promise<Report | null>
  private hear: (report: Report | null) => void = () => undefined
  private verdict: ParlorError | undefined
  private gone = false

  constructor(launch: LaunchRunner) {
    let end: () => void
    this.ended = new Promise((resolve) => (end = resolve))
    this.process = launch({
      heard: (text) => this.usable && this.hear(JSON.parse(text) as Report),
      ended: () => {
        this.usable = false
        this.gone = true
        end()
        this.hear(null)
      },
    })
    this.ready = this.next(PATIENCE_MS, broken)
  }

  /** `began` is called once the runner is up, and has the job. */
  async run(job: Job, began: () => void): Promise<object> {
    const { bounds } = job
    if (!(await this.ready) || !this.usable)
      throw await this.ended.then(() => this.verdict ?? broken())
    this.workingSince = performance.now()
    began()
    this.order({ type: 'run', job })
    let report = await this.next(bounds.database_time_ms, () =>
      stopped(bounds, 'database_time_ms', 'it ran for more than # ms'),
    )
    this.workingSince = null
    // Its watchdog has no way to speak before it kills.
    if (!report)
      throw (
        this.verdict ??
        stopped(bounds, 'database_memory_bytes', 'it needed more than # bytes of memory')
      )
    if (report.type === 'prepared') {
      this.order({ type: 'commit' })
      report = await this.next(PATIENCE_MS, broken)
    }
    if (!report || !('worn' in report)) throw this.verdict ?? broken()
    if (report.worn) this.kill()
    if (report.type === 'failed') throw ParlorError.received(report.failure)
    return report.reply
  }

  giveWay(bounds: Bounds): void {
    this.kill(
      stopped(
        bounds,
        'database_crowded_time_ms',
        'others were waiting, and it had run for more than # ms',
      ),
    )
  }

  kill(verdict?: ParlorError): void {
    if (!this.usable) return
    this.usable = false
    this.verdict = verdict
    this.process.kill()
  }

  private order(order: Order): void {
    this.process.send(JSON.stringify(order))
  }

  /** Null once the process has ended. */
  private next(withinMs: number, late: () => ParlorError): Promise<Report | null> {
    if (this.gone) return Promise.resolve(null)
    const timer = setTimeout(() => this.kill(late()), withinMs)
    return new Promise((resolve) => {
      this.hear = (report) => {
        clearTimeout(timer)
        resolve(report)
      }
    })
  }
}
