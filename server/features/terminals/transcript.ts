import type { Reply } from '../../../protocol/contract'

export type Captured = Reply<'terminal.write'>

/** The latest of what a terminal has printed, as plain text, and those who wait for more. */
export class Transcript {
  private kept = ''
  private end = 0
  private closed = false
  private readonly waiters = new Set<(added: string) => void>()

  constructor(private readonly most: number) {}

  get position(): number {
    return this.end
  }

  get waiting(): number {
    return this.waiters.size
  }

  add(text: string): void {
    this.end += text.length
    this.kept += text
    if (this.kept.length > 2 * this.most) this.kept = this.kept.slice(-this.most)
    for (const hear of this.waiters) hear(text)
  }

  since(after: number): Captured {
    // A position beyond the end is one of an earlier run.
    const wanted = after > this.end ? this.end : this.end - after
    const output = this.kept.slice(this.kept.length - Math.min(wanted, this.most))
    return {
      output: output.replace(/^\p{Surrogate}/u, ''),
      truncated: wanted > this.most,
      position: this.end,
    }
  }

  /** What is printed from now until the time is up, `until` appears or the terminal ends. */
  capture(timeoutMs: number, until?: string): Promise<Captured> {
    const start = this.end
    if (timeoutMs === 0 || this.closed) return Promise.resolve(this.since(start))
    return new Promise((resolve) => {
      let recent = ''
      const finish = (): void => {
        clearTimeout(timer)
        this.waiters.delete(hear)
        resolve(this.since(start))
      }
      const hear = (added: string): void => {
        recent = recent.slice(-(until?.length ?? 1)) + added
        if (this.closed || (until && recent.includes(until))) finish()
      }
      const timer = setTimeout(finish, timeoutMs)
      this.waiters.add(hear)
    })
  }

  close(): void {
    this.closed = true
    this.add('')
  }
}
