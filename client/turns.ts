/** Does one piece of work at a time, for as long as there is any. */
export class Turns {
  private busy = false
  private stopped = false
  private timer: ReturnType<typeof setTimeout> | undefined

  /**
   * `next` gives null if there is nothing to do. Otherwise its promise, which never rejects,
   * resolves to the wait before the next turn, or to null to wait for `take`.
   */
  constructor(private readonly next: () => Promise<number | null> | null) {}

  /** As `take`, but it does not cut a wait short. */
  offer(): void {
    if (!this.timer) this.take()
  }

  take(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    const work = this.busy || this.stopped ? null : this.next()
    if (!work) return
    this.busy = true
    void work.then((wait) => {
      this.busy = false
      if (wait === 0) this.take()
      else if (wait !== null && !this.stopped) this.timer = setTimeout(() => this.take(), wait)
    })
  }

  stop(): void {
    this.stopped = true
    clearTimeout(this.timer)
  }
}
