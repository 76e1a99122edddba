import { ParlorError } from '../../../protocol/errors'
import { tooSoon } from '../../dispatch/allowances'
import type { LaunchRunner } from './launch'
import { RunnerLink } from './runner-link'
import type { Bounds, Job } from './runner/messages'

interface Waiter {
  resolve(runner: RunnerLink): void
  reject(error: unknown): void
}

const shuttingDown = (): ParlorError =>
  new ParlorError('unavailable', 'The server is shutting down.')

/** Starts runners as they are needed, shares them out in order of arrival, and ends idle ones. */
export class RunnerPool {
  private readonly runners = new Set<RunnerLink>()
  private readonly idle = new Map<RunnerLink, NodeJS.Timeout>()
  private readonly waiting: Waiter[] = []
  private nextLook: NodeJS.Timeout | undefined
  private closed = false

  constructor(
    private readonly launch: LaunchRunner,
    private readonly bounds: Bounds,
  ) {}

  get processes(): number {
    return this.runners.size
  }

  /** Jobs that a runner is working on. */
  get working(): number {
    return [...this.runners].filter(({ workingSince }) => workingSince !== null).length
  }

  /** When it settles, no process has the job's file open. `signal` aborts with a `ParlorError`. */
  async run(job: Job, signal: AbortSignal, began: () => void): Promise<object> {
    const runner = await this.acquire()
    const abort = (): void => runner.kill(signal.reason as ParlorError)
    signal.addEventListener('abort', abort)
    try {
      signal.throwIfAborted()
      return await runner.run(job, () => {
        began()
        this.share()
      })
    } finally {
      signal.removeEventListener('abort', abort)
      if (runner.usable)
        this.idle.set(
          runner,
          setTimeout(() => runner.kill(), this.bounds.database_idle_ms),
        )
      this.share()
    }
  }

  async close(): Promise<void> {
    this.closed = true
    clearTimeout(this.nextLook)
    for (const waiter of this.waiting.splice(0)) waiter.reject(shuttingDown())
    for (const runner of this.runners) runner.kill(shuttingDown())
    await Promise.all([...this.runners].map(({ ended }) => ended))
  }

  private acquire(): Promise<RunnerLink> {
    const { database_waiting_users, database_crowded_time_ms } = this.bounds
    return new Promise((resolve, reject) => {
      if (this.closed) throw shuttingDown()
      if (this.waiting.length >= database_waiting_users) {
        throw tooSoon(
          'Too many people are waiting for their databases.',
          'database_waiting_users',
          database_crowded_time_ms,
        )
      }
      this.waiting.push({ resolve, reject })
      this.share()
    })
  }

  private share(): void {
    clearTimeout(this.nextLook)
    while (this.waiting.length > 0) {
      // The one that rested last, so that the others may go.
      const rested = [...this.idle.keys()].filter(({ usable }) => usable).at(-1)
      if (!rested && this.runners.size >= this.bounds.database_processes) return this.makeRoom()
      const waiter = this.waiting.shift()!
      try {
        waiter.resolve(rested ? this.wake(rested) : this.start())
      } catch (error) {
        waiter.reject(error)
      }
    }
  }

  private wake(runner: RunnerLink): RunnerLink {
    clearTimeout(this.idle.get(runner))
    this.idle.delete(runner)
    return runner
  }

  private start(): RunnerLink {
    const runner = new RunnerLink(this.launch)
    this.runners.add(runner)
    void runner.ended.then(() => {
      this.runners.delete(this.wake(runner))
      this.share()
    })
    return runner
  }

  /** Slow queries may use every runner, but only for as long as nobody else wants one. */
  private makeRoom(): void {
    const all = [...this.runners]
    // The end of one that is on its way out leads back here.
    if (all.some(({ usable }) => !usable)) return
    const [oldest] = all
      .filter(({ workingSince }) => workingSince !== null)
      .sort((a, b) => a.workingSince! - b.workingSince!)
    if (!oldest) return
    const leftMs = oldest.workingSince! + this.bounds.database_crowded_time_ms - performance.now()
    if (leftMs <= 0) oldest.giveWay(this.bounds)
    else this.nextLook = setTimeout(() => this.share(), leftMs)
  }
}
