import { computed, shallowReactive } from 'vue'

const held = shallowReactive(new Set<HTMLMediaElement>())

/** Whether a browser is holding sound back until the page is tapped. */
export const soundHeld = computed(() => held.size > 0)

/** For sound that goes on, as a voice or a ringtone does. Call the result when it is over. */
export function playWhenAllowed(element: HTMLMediaElement): () => void {
  let wanted = true
  element.play().catch((error: unknown) => {
    if (wanted && error instanceof DOMException && error.name === 'NotAllowedError')
      held.add(element)
  })
  return () => {
    wanted = false
    held.delete(element)
  }
}

/** Safari allows it only from within the handler of the tap. */
export function releaseSound(): void {
  for (const element of held) {
    element.play().then(
      () => held.delete(element),
      () => undefined,
    )
  }
}
