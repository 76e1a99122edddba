import { computed, shallowRef, type ComputedRef, type ShallowRef } from 'vue'
import type { HistoryPage } from '../../client/view'
import type { Message } from '../../protocol/messages'
import { bounded, extend, firstSeq, lastSeq, PAGE, withLatest } from './history'

export type Direction = 'latest' | 'older' | 'newer'

export interface PagingSource {
  fetch: (beforeSeq: number | undefined, limit: number) => Promise<HistoryPage>
  /** The channel's last `seq`, as far as the account knows. */
  newest: () => number
  /** Whether the reader is at the bottom, so that the oldest messages can be let go. */
  following: () => boolean
}

export interface Paging {
  messages: ShallowRef<Message[]>
  loading: ShallowRef<Direction | null>
  /** Why a direction gave nothing more. It is not tried again until `resume`. */
  stalled: ShallowRef<Partial<Record<Direction, string>>>
  hasOlder: ComputedRef<boolean>
  hasNewer: ComputedRef<boolean>
  load: (direction: Direction) => Promise<void>
  receive: (pushed: Message[]) => void
  resume: () => void
  reset: () => void
}

const OUT_OF_REACH = 'More messages will load once the server can be reached.'

/** The window of one conversation's history that is held for display. */
export function usePaging({ fetch, newest, following }: PagingSource): Paging {
  const messages = shallowRef<Message[]>([])
  const loading = shallowRef<Direction | null>(null)
  const stalled = shallowRef<Paging['stalled']['value']>({})
  let latestRequest = 0

  async function load(direction: Direction): Promise<void> {
    if (direction !== 'latest' && (loading.value || stalled.value[direction])) return
    const request = ++latestRequest
    const held = messages.value
    const expected = newest()
    const before = { latest: undefined, older: firstSeq(held), newer: lastSeq(held) + PAGE + 1 }
    loading.value = direction
    let trouble: string | undefined
    try {
      const page = await fetch(before[direction], PAGE)
      if (request !== latestRequest) return
      const merged = (direction === 'latest' ? withLatest : extend)(messages.value, page.messages)
      const fruitless = direction === 'latest' ? lastSeq(merged) < expected : merged === held
      if (fruitless || !page.complete) trouble = OUT_OF_REACH
      messages.value = bounded(merged, direction === 'older' ? 'oldest' : 'newest')
    } catch (error) {
      if (request !== latestRequest) return
      trouble = error instanceof Error ? error.message : String(error)
    }
    stalled.value = { ...stalled.value, [direction]: trouble }
    loading.value = null
  }

  function receive(pushed: Message[]): void {
    messages.value = bounded(extend(messages.value, pushed), following() ? 'newest' : 'oldest')
  }

  function resume(): void {
    stalled.value = {}
    if (following() || !messages.value.length) void load('latest')
  }

  function reset(): void {
    messages.value = []
    resume()
  }

  return {
    messages,
    loading,
    stalled,
    hasOlder: computed(() => firstSeq(messages.value) > 1),
    hasNewer: computed(() => newest() > lastSeq(messages.value)),
    load,
    receive,
    resume,
    reset,
  }
}
