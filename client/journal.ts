import type { ClientStorage, Saved, Write } from './storage'

const GATHER_MS = 50

/**
 * Writes the cache behind the live state, in order and in batches. The cursor is saved with the
 * messages before it, so a crash only ever means catching up from an earlier point.
 */
export class Journal {
  private writes: Write[] = []
  private stored: Partial<Saved>
  private timer: ReturnType<typeof setTimeout> | undefined
  private writing: Promise<void> = Promise.resolve()

  constructor(
    private readonly storage: ClientStorage,
    loaded: Partial<Saved>,
    private readonly current: () => Saved,
    private readonly failed: (error: unknown) => void,
  ) {
    this.stored = loaded
  }

  /** Schedules these writes, together with whichever saved fields have changed by then. */
  add(...writes: Write[]): void {
    this.writes.push(...writes)
    this.timer ??= setTimeout(() => void this.flush(), GATHER_MS)
  }

  flush(): Promise<void> {
    clearTimeout(this.timer)
    this.timer = undefined
    return (this.writing = this.writing.then(() => this.write()))
  }

  private async write(): Promise<void> {
    const saved = this.current()
    const changed = Object.entries(saved).filter(
      ([key, value]) => value !== this.stored[key as keyof Saved],
    )
    const writes = this.writes.splice(0)
    if (changed.length > 0) writes.push({ op: 'save', fields: Object.fromEntries(changed) })
    if (writes.length === 0) return
    try {
      await this.storage.write(writes, { durable: false })
      this.stored = saved
    } catch (error) {
      // Holding every batch until the disk has room would grow without bound. The next cursor
      // would vouch for messages that were never stored, so they are all fetched afresh instead.
      // What has left the outbox must still leave it on disk, or it would be back after a restart.
      const sent = writes.filter(({ op }) => op === 'drop_outbox')
      this.writes.unshift({ op: 'drop_messages', channel_id: null }, ...sent)
      this.failed(error)
    }
  }
}
