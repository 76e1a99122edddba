import type { AccountState } from '../../client/state'
import type { ApiToken } from '../../protocol/bots'
import { TOKEN_PERMISSIONS, type Permission } from '../../protocol/text/permissions'
import type { Scope } from '../../protocol/users'
import { titleOf } from '../channels/conversations'
import { permissionWords } from '../roles/words'
import { formatList, formatMoment } from '../ui/wording'
import { t } from './words'

const NAMED = 3

export const PRESETS = {
  talk: ['view', 'send', 'react', 'attach'],
  send: ['send'],
  read: ['view'],
} satisfies Record<string, Permission[]>

export type Preset = keyof typeof PRESETS

function describePermissions({ permissions }: Scope): string {
  const same = (others: string[]): boolean =>
    others.length === permissions.length && others.every((one) => permissions.includes(one))
  const preset = (Object.keys(PRESETS) as Preset[]).find((name) => same(PRESETS[name]))
  if (preset) return t(`preset_${preset}`)
  if (same(TOKEN_PERMISSIONS)) return t('preset_all')
  if (permissions.length > NAMED) return t('permission_count', { count: permissions.length })
  return formatList(
    TOKEN_PERMISSIONS.filter((one) => permissions.includes(one)).map((one) => permissionWords(one)),
  )
}

export function describeUse(time: number | null): string {
  return time === null ? t('never_used') : t('last_used', { time: formatMoment(time) })
}

export function describeToken(
  account: AccountState,
  { scope, last_used_at, expires_at }: ApiToken,
): string {
  const places = scope.channel_ids?.map((id) => {
    const channel = account.channels[id]
    return channel ? titleOf(account, channel) : t('other_channel')
  })
  return [
    describePermissions(scope),
    places && formatList([...new Set(places)]),
    describeUse(last_used_at),
    expires_at && t('expires', { time: formatMoment(expires_at) }),
  ]
    .filter(Boolean)
    .join(' · ')
}
