import { useLocalStorage } from '@vueuse/core'
import type { AccountView } from '../../client/bridge'
import type { Announcement } from '../../protocol/oversight'

/** By account. */
const dismissed = useLocalStorage<Record<string, string[]>>('announcements-dismissed', {})

/** Newest first. */
export function undismissed({ id, announcements }: AccountView): Announcement[] {
  return announcements.filter((one) => !dismissed.value[id]?.includes(one.id))
}

/** Forgets those that have been deleted since. */
export function dismissAnnouncement(
  { id, announcements }: AccountView,
  announcementId: string,
): void {
  const ids = [...(dismissed.value[id] ?? []), announcementId]
  dismissed.value[id] = announcements.map((one) => one.id).filter((one) => ids.includes(one))
}
