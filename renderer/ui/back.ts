import { useEventListener } from '@vueuse/core'
import { nextTick, shallowReactive, watch } from 'vue'
import { createTrail } from './trail'

const LEVELS = ['conversation', 'panel', 'overlay'] as const

const steps = shallowReactive(new Set<{ level: (typeof LEVELS)[number]; close: () => void }>())

/** While `isOpen` holds, a browser's Back button calls `close`, unless something lies on top. */
export function useBack(
  level: (typeof LEVELS)[number],
  isOpen: () => boolean,
  close: () => void,
): void {
  watch(
    isOpen,
    (open, _before, onCleanup) => {
      if (!open) return
      const step = { level, close }
      steps.add(step)
      onCleanup(() => steps.delete(step))
    },
    { immediate: true },
  )
}

export function useBrowserHistory(inBrowser: () => boolean): void {
  const trail = createTrail(
    {
      depth: () => (history.state as { depth?: number } | null)?.depth ?? 0,
      push: (depth) => history.pushState({ depth }, ''),
      back: (count) => history.go(-count),
    },
    () =>
      LEVELS.flatMap((level) => [...steps].filter((step) => step.level === level)).map(
        ({ close }) => close,
      ),
  )

  // A tick later, so that one thing that takes another's place takes its entry too.
  function settle(): void {
    if (inBrowser()) void nextTick(trail.settle)
  }

  watch([inBrowser, () => steps.size], settle, { flush: 'post' })
  useEventListener('popstate', () => {
    if (!inBrowser()) return
    for (const close of trail.moved()) close()
    settle()
  })
}
