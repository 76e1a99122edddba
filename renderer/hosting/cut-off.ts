import type { AccountView } from '../../client/bridge'
import { whoIsCutOff } from '../../protocol/text/cut-off'
import { nameOf } from '../people/directory'
import { formatList } from '../ui/wording'
import { t } from './words'

const NAMED = 3

/** Says who loses their connection when the hosted server stops. */
export function describeCutOff(accounts: AccountView[]): string {
  const names = whoIsCutOff(accounts, nameOf)
  if (!names) return t('cut_off_anyone')
  if (!names.length) return t('cut_off_nobody')
  const rest = names.length > NAMED ? [t('others', { count: names.length - NAMED })] : []
  return t('cut_off', {
    names: formatList([...names.slice(0, NAMED), ...rest]),
    count: names.length,
  })
}
