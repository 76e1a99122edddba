/** Runs the requests of one socket so that they take effect in the order in which they came. */
export class Lane {
  private nextMayStart: Promise<void> = Promise.resolve()
  private allFinished: Promise<void> = Promise.resolve()
  private aside: Promise<void> = Promise.resolve()

  /**
   * Work that `overlaps` does not wait for earlier work to finish, and calls `letNextStart` once
   * its place in the order is certain. Work must not reject.
   */
  add(overlaps: boolean, work: (letNextStart: () => void) => Promise<void>): void {
    const earlier = this.allFinished
    const turn = overlaps ? this.nextMayStart : earlier
    this.nextMayStart = new Promise((letNextStart) => {
      const finished = turn.then(() => work(letNextStart)).then(letNextStart)
      this.allFinished = earlier.then(() => finished)
    })
  }

  /** For slow work that nothing else depends on. It follows all earlier work, and holds up none. */
  addAside(work: () => Promise<void>): void {
    this.aside = this.finished().then(work)
  }

  /** Makes the next work wait for what was put aside, too. */
  rejoin(): void {
    this.nextMayStart = this.allFinished = this.finished()
  }

  async finished(): Promise<void> {
    await Promise.all([this.allFinished, this.aside])
  }
}
