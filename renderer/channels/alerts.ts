import { Bell } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Membership } from '../../protocol/channels'
import { request } from '../bridge/commands'
import type { MenuItem } from '../ui/menu'
import { attempt } from '../ui/toasts'
import { formatMoment } from '../ui/wording'
import { t } from './words'

const MINUTE = 60_000
const HOUR = 60 * MINUTE
/** The server knows only mutes that end, so one without an end lasts until the year 9999. */
const FOREVER = Date.UTC(9999, 0)
const LEVELS = ['default', 'all', 'mentions', 'none'] as const

/** The menu that sets a conversation's notification level and mutes it. */
export function alertItems(account: AccountView, channel_id: string): MenuItem[] {
  const membership = account.memberships[channel_id]
  if (!membership) return []

  function set(alerts: Partial<Pick<Membership, 'notify' | 'muted_until'>>): void {
    attempt(request(account.id, 'channel.set_alerts', { channel_id, ...alerts }))
  }

  function muteFor(label: string, ms: number): MenuItem {
    return { label, choose: () => set({ muted_until: Date.now() + ms }) }
  }

  const levels = LEVELS.map((notify, index) => ({
    label: t(`notify_${notify}`),
    section: index ? undefined : t('notify'),
    checked: membership.notify === notify,
    choose: () => set({ notify }),
  }))

  if (account.badges[channel_id]?.muted) {
    const until = membership.muted_until ?? FOREVER
    const section = until >= FOREVER ? t('muted') : t('mutedUntil', { time: formatMoment(until) })
    const choose = (): void => set({ muted_until: null })
    return [...levels, { section, label: t('unmute'), icon: Bell, choose }]
  }
  return [
    ...levels,
    { ...muteFor(t('muteMinutes', { count: 15 }), 15 * MINUTE), section: t('mute') },
    ...[1, 8, 24].map((count) => muteFor(t('muteHours', { count }), count * HOUR)),
    { label: t('muteForever'), choose: () => set({ muted_until: FOREVER }) },
  ]
}
