import { useThrottleFn } from '@vueuse/core'
import { computed, ref, watch, watchEffect, type ComputedRef } from 'vue'
import { isNews } from '../../protocol/text/unread'
import type { Run } from './history'
import type { Sight } from './scrolling'

const MARK_EVERY_MS = 250

export interface UnreadOptions {
  /** A thread has one only while it is followed and has unread replies. */
  marker: () => { read_seq: number; last_seq: number; unread: number } | undefined
  /** The server stops counting here. */
  countLimit: () => number
  meId: string
  run: () => Run
  hasOlder: () => boolean
  sight: () => Sight | null
  /** Whether a person could be looking at this timeline. */
  watched: () => boolean
  following: () => boolean
  /** Whether this device has yet to be given the conversation's keys. */
  keyless: () => boolean
  mark: (seq: number) => void
}

export interface Unread {
  count: ComputedRef<number>
  readSeq: ComputedRef<number>
  /** Whether unread messages lie above the screen. Until they are shown, nothing counts as read. */
  skipped: ComputedRef<boolean>
  /** The line goes before the first news from this `seq` on. */
  lineFrom: ComputedRef<number>
  markAll: () => void
  /** The same, but short of what this device cannot read yet: another device still shows that as new. */
  markReadable: () => void
  dropLine: () => void
  /** For when the same `seq` may have become another message. */
  forget: () => void
}

/** Moves a read marker over what has been on screen, and never over what has not. */
export function useUnread(options: UnreadOptions): Unread {
  const { marker, countLimit, meId, run, hasOlder, sight, watched, following, mark } = options
  const passed = ref(0)
  const count = computed(() => marker()?.unread ?? 0)
  const readSeq = computed(() => Math.max(marker()?.read_seq ?? 0, passed.value))
  const news = computed(() =>
    run().messages.filter((one) => one.seq > readSeq.value && isNews(one, meId)),
  )
  const holdsFirst = computed(
    () =>
      !hasOlder() ||
      run().from <= readSeq.value + 1 ||
      (count.value < countLimit() && news.value.length >= count.value),
  )
  const skipped = computed(() => {
    const seen = sight()
    if (!seen || count.value === 0) return false
    return !holdsFirst.value || (news.value[0]?.seq ?? Infinity) < seen.from
  })

  // The line stays where reading left off, although the marker moves on.
  const line = ref(count.value ? readSeq.value + 1 : Infinity)
  watch([count, skipped], ([now, isSkipped], [before, wasSkipped]) => {
    const unseen = now > 0 && before === 0 && !(watched() && following())
    if (unseen || (isSkipped && !wasSkipped)) line.value = readSeq.value + 1
  })
  watchEffect(() => {
    const first = holdsFirst.value ? news.value[0] : undefined
    if (first && line.value === readSeq.value + 1) line.value = first.seq
  })

  const readableTo = computed(() => {
    if (options.keyless()) return 0
    const ahead = run().messages.filter(({ seq }) => seq > readSeq.value)
    const first = ahead.findIndex(({ withheld }) => withheld === 'waiting')
    return first < 0 ? Infinity : (ahead[first - 1]?.seq ?? 0)
  })

  const markSoon = useThrottleFn(() => mark(passed.value), MARK_EVERY_MS, true)
  watchEffect(
    () => {
      const seen = Math.min(sight()?.to ?? 0, marker()?.last_seq ?? 0, readableTo.value)
      if (!watched() || skipped.value || seen <= readSeq.value) return
      passed.value = seen
      void markSoon()
    },
    { flush: 'post' },
  )

  function markUpTo(limit: number): void {
    const last = Math.min(marker()?.last_seq ?? 0, limit)
    if (last <= (marker()?.read_seq ?? 0)) return
    passed.value = last
    mark(last)
  }

  return {
    count,
    readSeq,
    skipped,
    lineFrom: computed(() => (hasOlder() && line.value < run().from ? Infinity : line.value)),
    markAll: () => markUpTo(Infinity),
    markReadable: () => markUpTo(readableTo.value),
    dropLine: () => (line.value = Infinity),
    forget: () => (passed.value = 0),
  }
}
