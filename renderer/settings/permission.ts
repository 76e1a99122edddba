import { useEventListener } from '@vueuse/core'
import { shallowRef, type ShallowRef } from 'vue'

type Permission = NotificationPermission | 'unsupported'

// A phone's browser shows notifications only for a service worker, and stops a hidden page anyway.
function current(): Permission {
  const phone = /Android|iPhone|iPad/.test(navigator.userAgent)
  return phone || typeof Notification === 'undefined' ? 'unsupported' : Notification.permission
}

const permission = shallowRef<Permission>('unsupported')

/** Whether the browser lets this page notify. It can be asked only from a click. */
export function useNotificationPermission(): {
  permission: ShallowRef<Permission>
  ask: () => Promise<void>
} {
  const look = (): void => void (permission.value = current())
  look()
  useEventListener('focus', look)
  return { permission, ask: () => Notification.requestPermission().then(look) }
}
