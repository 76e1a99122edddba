import { useEventListener } from '@vueuse/core'
import { shallowRef } from 'vue'
import { touch } from './screen'

const CRAMPED_BELOW_PX = 480

/** An on-screen keyboard, or a phone held sideways, leaves room for little but the messages. */
export const cramped = shallowRef(false)

/** Safari lays its keyboard over the page and slides the page away, so the app follows what shows. */
export function useVisibleScreen(): void {
  const { style } = document.documentElement

  function fit(): void {
    const { height = innerHeight, offsetTop = 0, scale = 1 } = window.visualViewport ?? {}
    // Zooming in shrinks what shows too, and must not lay the page out anew.
    if (scale > 1.01) return
    cramped.value = touch.value && height < CRAMPED_BELOW_PX
    const overlaid = touch.value && document.documentElement.clientHeight - height > 1
    style.setProperty('--screen-top', overlaid ? `${offsetTop}px` : null)
    style.setProperty('--screen-height', overlaid ? `${height}px` : null)
    style.setProperty('--safe-bottom', overlaid ? '0px' : null)
  }

  useEventListener(window.visualViewport, ['resize', 'scroll'], fit, { passive: true })
  fit()
}
