import { useEventListener, useIntervalFn, watchDebounced } from '@vueuse/core'
import { onScopeDispose, shallowReactive, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Failure } from '../../protocol/errors'
import type { TrafficEntry, TrafficFilter } from '../../protocol/traffic'
import { onPush } from '../bridge/app'
import { failureOf, request } from '../bridge/commands'
import { REFRESH_MS, TYPING_MS } from './overview'

const KEPT = 200

export interface Feed {
  /** Newest first. */
  entries: TrafficEntry[]
  skipped: number
  paused: boolean
  kind: 'all' | TrafficEntry['kind']
  failure: Failure | null
}

export function filterOf({ kind }: Feed, text: string): TrafficFilter {
  return { text, kind: kind === 'all' ? undefined : kind }
}

/** A message that comes again, having ended, keeps its place. */
function merged(kept: TrafficEntry[], come: TrafficEntry[]): TrafficEntry[] {
  const byId = new Map([...kept].reverse().map((entry) => [entry.id, entry]))
  for (const entry of come) byId.set(entry.id, entry)
  return [...byId.values()].reverse().slice(0, KEPT)
}

/** Watches live traffic while the component lives, unless it is paused. */
export function useFeed(account: () => AccountView, text: () => string): Feed {
  const { id } = account()
  const feed = shallowReactive<Feed>({
    entries: [],
    skipped: 0,
    paused: false,
    kind: 'all',
    failure: null,
  })
  const wanted = (): boolean => account().status.state === 'online' && !feed.paused

  function stop(): void {
    request(id, 'traffic.unwatch', {}).catch(() => undefined)
  }

  function renew(): void {
    if (!wanted()) return
    request(id, 'traffic.watch', filterOf(feed, text())).then(
      () => (feed.failure = null),
      (error: unknown) => (feed.failure = failureOf(error)),
    )
  }

  onPush((push) => {
    if (push.type !== 'passing' || push.account_id !== id || feed.paused) return
    if (push.event.type !== 'traffic.seen') return
    feed.entries = merged(feed.entries, push.event.payload.entries)
    feed.skipped += push.event.payload.skipped
  })

  watch([wanted, () => feed.kind], ([on]) => (on ? renew() : stop()), { immediate: true })
  watchDebounced(text, renew, { debounce: TYPING_MS })
  // A browser's tabs share one socket, so another of them can end this watch.
  useIntervalFn(() => {
    if (feed.failure?.code !== 'unknown_method') renew()
  }, REFRESH_MS)
  useEventListener('pagehide', stop)
  onScopeDispose(stop)

  return feed
}
