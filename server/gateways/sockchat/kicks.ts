const REMEMBERED_MS = 30_000

/** Parlor tells nobody why someone went offline, so only a kick made here is shown as one. */
export class Kicks {
  private readonly times = new Map<string, number>()

  /** Noted first, since the user may be gone before the request is answered. */
  async during(userId: string, kick: () => Promise<unknown>): Promise<void> {
    for (const id of this.times.keys()) if (!this.has(id)) this.forget(id)
    this.times.set(userId, performance.now())
    try {
      await kick()
    } catch (error) {
      this.forget(userId)
      throw error
    }
  }

  has(userId: string): boolean {
    return performance.now() - (this.times.get(userId) ?? -Infinity) < REMEMBERED_MS
  }

  forget(userId: string): void {
    this.times.delete(userId)
  }
}
