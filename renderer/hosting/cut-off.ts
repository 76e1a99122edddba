import type { AccountView } from '../../client/bridge'
import { nameOf } from '../people/directory'
import { formatList } from '../ui/wording'
import { t } from './words'

const NAMED = 3

/** Says who loses their connection when the hosted server stops. */
export function describeCutOff(accounts: AccountView[]): string {
  const account = accounts.find(({ hosted, status }) => hosted && status.state === 'online')
  if (!account) return t('cut_off_anyone')
  const names = Object.keys(account.presence)
    .filter((id) => id !== account.me.id)
    .map((id) => nameOf(account, id))
  if (!names.length) return t('cut_off_nobody')
  const rest = names.length > NAMED ? [t('others', { count: names.length - NAMED })] : []
  return t('cut_off', {
    names: formatList([...names.slice(0, NAMED), ...rest]),
    count: names.length,
  })
}
