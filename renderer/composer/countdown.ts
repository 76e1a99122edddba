import { shallowRef, watchEffect, type Ref } from 'vue'

/** The milliseconds until a moment. It ticks each second, and only while some are left. */
export function useCountdown(until: () => number): Readonly<Ref<number>> {
  const left = shallowRef(0)
  watchEffect(
    (onCleanup) => {
      const end = until()
      let timer: ReturnType<typeof setTimeout> | undefined
      function tick(): void {
        const ms = Math.max(0, end - Date.now())
        left.value = ms
        if (ms > 0) timer = setTimeout(tick, ms % 1000 || 1000)
      }
      tick()
      onCleanup(() => clearTimeout(timer))
    },
    { flush: 'sync' },
  )
  return left
}
