import { once } from 'node:events'
import { Worker } from 'node:worker_threads'

/** Given as text, since a thread cannot load a file from an asar archive on every Electron. */
const THREAD = `
  const { parentPort, workerData: { ceiling, serverId, parentId } } = require('node:worker_threads')
  function orphaned() {
    try {
      process.kill(serverId, 0)
      process.kill(parentId, 0)
    } catch (error) {
      if (error.code === 'ESRCH') return true
    }
    return process.ppid !== parentId
  }
  parentPort.postMessage('watching')
  for (;;) {
    const kib = Atomics.load(ceiling, 0)
    const swollen = kib > 0 && process.memoryUsage.rss() > kib * 1024
    if (swollen || orphaned()) process.kill(process.pid, 'SIGKILL')
    Atomics.wait(ceiling, 0, kib, kib > 0 ? 5 : 500)
  }
`

/**
 * A thread that kills its own process when that takes too much memory, or has lost its server. The
 * main thread may be deep in SQLite, whose own heap limit is off in this build.
 */
export class Watchdog {
  private readonly ceiling = new Int32Array(new SharedArrayBuffer(4))
  private restingBytes = 0

  async start(serverId: number): Promise<void> {
    const workerData = { ceiling: this.ceiling, serverId, parentId: process.ppid }
    await once(new Worker(THREAD, { eval: true, workerData, execArgv: [] }), 'message')
    this.restingBytes = process.memoryUsage.rss()
  }

  /** Since the start. */
  get grownBytes(): number {
    return process.memoryUsage.rss() - this.restingBytes
  }

  guard<Result>(bytes: number, work: () => Result): Result {
    this.set(Math.ceil((process.memoryUsage.rss() + bytes) / 1024))
    try {
      return work()
    } finally {
      this.set(0)
    }
  }

  private set(kib: number): void {
    Atomics.store(this.ceiling, 0, kib)
    Atomics.notify(this.ceiling, 0)
  }
}
