import { passes } from '../../../protocol/text/traffic-filter'
import type { TrafficEntry } from '../../../protocol/traffic'
import type { Stations } from '../../cluster/stations'
import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import { tell, WATCHERS } from './station'

interface Batch {
  entries: TrafficEntry[]
  skipped: number
}

function withoutPreview(entry: TrafficEntry): TrafficEntry {
  return entry.kind === 'topic' ? { ...entry, preview: null } : entry
}

/** Shows live traffic to the sockets that watch it, at a pace that no flood can raise. */
export class Monitor {
  /** By socket id. */
  private readonly batches = new Map<string, Batch>()
  private timer: NodeJS.Timeout | undefined

  constructor(
    private readonly stations: Stations,
    private readonly services: Pick<Services, 'store' | 'log' | 'limits'>,
  ) {}

  async note(entry: TrafficEntry): Promise<void> {
    const { traffic_batch, traffic_pace_ms } = this.services.limits
    for (const { socketId, watch } of await this.stations.within(WATCHERS)) {
      if (!watch || !passes(entry, watch.filter)) continue
      const batch = this.batches.get(socketId) ?? { entries: [], skipped: 0 }
      this.batches.set(socketId, batch)
      if (batch.entries.push(entry) > traffic_batch) {
        batch.entries.shift()
        batch.skipped++
      }
      this.timer ??= setTimeout(() => this.flush(), traffic_pace_ms).unref()
    }
  }

  close(): void {
    clearTimeout(this.timer)
  }

  private flush(): void {
    const { store, log } = this.services
    this.timer = undefined
    store
      .read((unit) => this.send(unit))
      .catch((error: unknown) => log.warn({ err: error }, 'Could not show live traffic'))
  }

  /** What a watcher may see is judged now, as it may have changed since an entry was noted. */
  private async send(unit: Unit): Promise<void> {
    for (const station of await this.stations.within(WATCHERS)) {
      const batch = this.batches.get(station.socketId)
      if (!batch) continue
      const entries = station.watch?.previews ? batch.entries : batch.entries.map(withoutPreview)
      tell(unit, [station], { type: 'traffic.seen', payload: { ...batch, entries } })
    }
    this.batches.clear()
  }
}
