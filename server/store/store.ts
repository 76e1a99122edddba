import { CompiledQuery } from 'kysely'
import { ParlorError } from '../../protocol/errors'
import type { Audience, Bus, Note } from '../cluster/bus'
import type { ServerEvent } from '../../protocol/contract'
import type { Db } from './tables'

/** One connection to a database, and what differs between kinds of database. */
export interface Engine {
  db: Db
  beginWrite: string
  beginRead: string
  /** Turns a fault of the disk or the database into a sentence, and passes others through. */
  explain(error: unknown): unknown
  /** Wipes earlier versions of rows from the disk. False if that cannot be done just now. */
  scrub(): boolean
  rosterVersion(): string
}

/** One piece of work. What it announces takes effect after the commit, or not at all. */
export interface Unit {
  db: Db
  now: number
  emit: (to: Audience, event: ServerEvent) => void
  publish: (note: Note) => void
  afterCommit: (effect: () => void) => void
  /** What this work deleted or replaced must not stay on the disk. */
  scrub: () => void
}

interface Job {
  work(unit: Unit): Promise<unknown>
  resolve(result: unknown): void
  reject(error: unknown): void
}

const JOBS_PER_TURN = 256
const SCRUB_RETRY_MS = 1000

/**
 * The queue in front of the database. Work must not wait for anything slow, or for the store
 * itself: nothing else runs meanwhile, which is what makes a snapshot and its subscription atomic.
 */
export class Store {
  /** Hears how long each successful write transaction took, its sync included. */
  onCommit: ((ms: number) => void) | null = null

  private readonly writes: Job[] = []
  private readonly reads: Job[] = []
  private draining: Promise<void> | null = null
  private closed = false
  private scrubWanted = false
  private scrubRetry: NodeJS.Timeout | undefined

  constructor(
    private readonly engine: Engine,
    private readonly bus: Bus,
  ) {}

  /** Resolves once synced to disk. Writes that wait together share a commit. */
  write<Result>(work: (unit: Unit) => Promise<Result>): Promise<Result> {
    return this.enqueue(this.writes, work)
  }

  /** Sees exactly those commits whose events have been published. */
  read<Result>(work: (unit: Unit) => Promise<Result>): Promise<Result> {
    return this.enqueue(this.reads, work)
  }

  /** Within a read: it is another whenever users or the members of channels may have changed. */
  rosterVersion(): string {
    return this.engine.rosterVersion()
  }

  async settled(): Promise<void> {
    while (this.draining) await this.draining
  }

  async close(): Promise<void> {
    while (this.draining) await this.draining
    this.closed = true
    clearTimeout(this.scrubRetry)
    await this.engine.db.destroy()
  }

  private enqueue<Result>(queue: Job[], work: (unit: Unit) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new ParlorError('unavailable', 'The server is shutting down.')
      queue.push({ work, resolve, reject })
      this.draining ??= this.drain()
    })
  }

  private async drain(): Promise<void> {
    while (this.writes.length + this.reads.length > 0) {
      // Lets every socket that has data be read first, so that their writes join this commit.
      await new Promise(setImmediate)
      const writes = this.writes.splice(0, JOBS_PER_TURN)
      if (writes.length > 0) await this.transact(this.engine.beginWrite, writes)
      const until = performance.now() + 10
      while (this.reads.length > 0 && performance.now() < until) {
        await this.transact(this.engine.beginRead, this.reads.splice(0, 1))
      }
    }
    this.draining = null
  }

  private async transact(begin: string, jobs: Job[]): Promise<void> {
    const outcomes: (() => void)[] = []
    const started = performance.now()
    try {
      await this.run(begin)
      for (const job of jobs) outcomes.push(await this.attempt(job))
      await this.run('commit')
    } catch (error) {
      // After some faults the database has already rolled back, and refuses to do so again.
      await this.run('rollback').catch(() => undefined)
      for (const job of jobs) job.reject(this.engine.explain(error))
      return
    }
    if (begin === this.engine.beginWrite) this.onCommit?.(performance.now() - started)
    if (this.scrubWanted) this.scrub()
    for (const settle of outcomes) settle()
  }

  private scrub(): void {
    this.scrubWanted = false
    clearTimeout(this.scrubRetry)
    if (this.engine.scrub()) return
    this.scrubRetry = setTimeout(() => {
      this.read(({ scrub }) => Promise.resolve(scrub())).catch(() => undefined)
    }, SCRUB_RETRY_MS)
  }

  private async attempt(job: Job): Promise<() => void> {
    const effects: (() => void)[] = []
    const publish = (note: Note): void => void effects.push(() => void this.bus.publish(note))
    await this.run('savepoint job')
    try {
      const result = await job.work({
        db: this.engine.db,
        now: Date.now(),
        publish,
        emit: (to, event) => publish({ kind: 'event', to, event }),
        afterCommit: (effect) => void effects.push(effect),
        scrub: () => void (this.scrubWanted = true),
      })
      await this.run('release savepoint job')
      return () => {
        try {
          for (const effect of effects) effect()
          job.resolve(result)
        } catch (error) {
          job.reject(error)
        }
      }
    } catch (error) {
      // Without the savepoint the whole transaction is gone, and the first error says why.
      await this.run('rollback to savepoint job').catch(() => {
        throw error
      })
      await this.run('release savepoint job')
      return () => job.reject(this.engine.explain(error))
    }
  }

  private async run(statement: string): Promise<void> {
    await this.engine.db.executeQuery(CompiledQuery.raw(statement))
  }
}
