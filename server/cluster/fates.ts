import type { Fate } from '../../protocol/addressed'
import type { Limits } from '../../protocol/limits'
import type { AddressedTraffic } from '../../protocol/traffic'
import { Groups } from '../groups'

/** What became of the addressed messages that have ended lately. */
export interface Fates {
  record(fate: Fate): Promise<void>
  find(id: string, now: number): Promise<Fate | undefined>
  /** Resolves when the message's fate is recorded, or `ms` have passed. */
  recorded(id: string, ms: number): Promise<void>
  addUndeliverable(entry: AddressedTraffic): Promise<void>
  /** Newest first. */
  undeliverable(): Promise<AddressedTraffic[]>
}

export class MemoryFates implements Fates {
  /** Oldest first. */
  private readonly fates = new Map<string, Fate>()
  private readonly bySender = new Groups<Fate>()
  private readonly waiting = new Groups<() => void>()
  private failures: AddressedTraffic[] = []

  constructor(private readonly limits: Limits) {}

  record(fate: Fate): Promise<void> {
    const { address_fates, address_fates_per_user } = this.limits
    this.fates.set(fate.id, fate)
    this.bySender.add(fate.source.user_id, fate)
    const own = this.bySender.of(fate.source.user_id)
    const [oldestOwn] = own
    if (oldestOwn && own.size > address_fates_per_user) this.forget(oldestOwn)
    for (const oldest of this.fates.values()) {
      if (this.fates.size <= address_fates && this.isFresh(oldest, fate.ended_at ?? 0)) break
      this.forget(oldest)
    }
    for (const wake of this.waiting.of(fate.id)) wake()
    return Promise.resolve()
  }

  find(id: string, now: number): Promise<Fate | undefined> {
    const fate = this.fates.get(id)
    return Promise.resolve(fate && this.isFresh(fate, now) ? fate : undefined)
  }

  recorded(id: string, ms: number): Promise<void> {
    if (this.fates.has(id)) return Promise.resolve()
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer)
        this.waiting.remove(id, wake)
        resolve()
      }
      const timer = setTimeout(wake, ms).unref()
      this.waiting.add(id, wake)
    })
  }

  addUndeliverable(entry: AddressedTraffic): Promise<void> {
    this.failures = [entry, ...this.failures].slice(0, this.limits.traffic_rows)
    return Promise.resolve()
  }

  undeliverable(): Promise<AddressedTraffic[]> {
    return Promise.resolve(this.failures)
  }

  private isFresh({ ended_at }: Fate, now: number): boolean {
    return now - (ended_at ?? now) <= this.limits.address_fate_ms
  }

  private forget(fate: Fate): void {
    this.fates.delete(fate.id)
    this.bySender.remove(fate.source.user_id, fate)
  }
}
