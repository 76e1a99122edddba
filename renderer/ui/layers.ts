import { onBeforeUnmount, onMounted, shallowReactive, type ShallowRef } from 'vue'
import { useBack } from './back'

/** The open dialogs, topmost last. All that lies outside the topmost is inert. */
export const layers = shallowReactive<HTMLElement[]>([])

/** Shows a dialog as the topmost layer for as long as its component lives. */
export function useLayer(dialog: Readonly<ShallowRef<HTMLDialogElement | null>>): void {
  useBack(
    'overlay',
    () => true,
    () => dialog.value?.dispatchEvent(new Event('cancel', { cancelable: true })),
  )
  onMounted(() => {
    if (!dialog.value) return
    dialog.value.showModal()
    layers.push(dialog.value)
  })
  onBeforeUnmount(() => {
    if (!dialog.value) return
    layers.splice(layers.indexOf(dialog.value), 1)
    // Closing, unlike removal, hands the focus back to where it was.
    dialog.value.close()
  })
}
