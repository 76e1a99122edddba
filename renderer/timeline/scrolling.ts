import { useEventListener, useResizeObserver } from '@vueuse/core'
import { onBeforeUpdate, onUpdated, ref, type Ref } from 'vue'

const AT_EDGE_PX = 8
const NEAR_EDGE_PX = 600

export interface Scrolling {
  nearTop: Ref<boolean>
  nearBottom: Ref<boolean>
  toBottom: () => void
}

/** Keeps what is being read where it is, or keeps to the bottom while `following`. */
export function useScrolling(
  scroller: Readonly<Ref<HTMLElement | null>>,
  content: Readonly<Ref<HTMLElement | null>>,
  following: Ref<boolean>,
  holdsLatest: () => boolean,
): Scrolling {
  const nearTop = ref(false)
  const nearBottom = ref(true)
  // Its lower edge is the fixed point, since a row loses its heading when older ones join its run.
  let anchor: { row: Element; bottom: number } | undefined
  let knownTop = 0

  function measure(): void {
    const box = scroller.value
    if (!box) return
    const below = box.scrollHeight - box.scrollTop - box.clientHeight
    // Only moving up ends following: content that grows also opens a distance to the bottom.
    if (below <= AT_EDGE_PX) following.value ||= holdsLatest()
    else if (box.scrollTop < knownTop) following.value = false
    knownTop = box.scrollTop
    nearTop.value = box.scrollTop < NEAR_EDGE_PX
    nearBottom.value = below < NEAR_EDGE_PX
  }

  function settle(): void {
    const box = scroller.value
    if (!box) return
    if (following.value) box.scrollTop = box.scrollHeight
    else if (anchor?.row.isConnected) {
      const moved = anchor.row.getBoundingClientRect().bottom - anchor.bottom
      if (moved) box.scrollTop += moved
    }
    anchor = undefined
    knownTop = box.scrollTop
    measure()
  }

  function toBottom(): void {
    following.value = true
    settle()
  }

  onBeforeUpdate(() => {
    const box = scroller.value
    if (!box || following.value) return
    const { top } = box.getBoundingClientRect()
    const row = [...box.querySelectorAll('[data-message]')].find(
      (one) => one.getBoundingClientRect().bottom > top,
    )
    anchor = row && { row, bottom: row.getBoundingClientRect().bottom }
  })
  onUpdated(settle)
  useResizeObserver(scroller, settle)
  useResizeObserver(content, settle)
  useEventListener(scroller, 'scroll', measure, { passive: true })

  return { nearTop, nearBottom, toBottom }
}
