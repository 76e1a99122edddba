/** Counts by key within each second. It forgets all keys at once, so strangers cannot fill it. */
export class Meter {
  private readonly spent = new Map<string, number>()
  private since = performance.now()

  constructor(private readonly perSecond: number) {}

  allows(key: string, amount = 1): boolean {
    const now = performance.now()
    if (now - this.since >= 1000) {
      this.spent.clear()
      this.since = now
    }
    const total = (this.spent.get(key) ?? 0) + amount
    if (total > this.perSecond) return false
    this.spent.set(key, total)
    return true
  }
}
