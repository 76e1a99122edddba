import { ParlorError } from '../protocol/errors'

const PATIENCE_MS = 30_000

/** Lets work wait for the connection. */
export class Readiness {
  ready = false
  private ended: Error | null = null
  private readonly waiting = new Set<(error: Error | null) => void>()

  wait(): Promise<void> {
    if (this.ended) return Promise.reject(this.ended)
    if (this.ready) return Promise.resolve()
    return new Promise((resolve, reject) => {
      const wake = (error: Error | null): void => {
        clearTimeout(timer)
        this.waiting.delete(wake)
        if (error) reject(error)
        else resolve()
      }
      const giveUp = (): void => wake(new ParlorError('offline', 'The server is out of reach.'))
      const timer = setTimeout(giveUp, PATIENCE_MS)
      this.waiting.add(wake)
    })
  }

  set(ready: boolean): void {
    this.ready = ready && !this.ended
    if (this.ready) for (const wake of this.waiting) wake(null)
  }

  end(error: Error): void {
    this.ended ??= error
    this.ready = false
    for (const wake of this.waiting) wake(error)
  }
}
