import type { AccountView } from '../../client/bridge'
import { nameOf } from '../people/directory'
import { counted } from '../ui/wording'

const NAMED = 3

/** Says who loses their connection when the hosted server stops. */
export function describeCutOff(accounts: AccountView[]): string {
  const account = accounts.find(({ hosted, status }) => hosted && status.state === 'online')
  if (!account) return 'Anyone who is connected will be cut off.'
  const names = Object.keys(account.presence)
    .filter((id) => id !== account.me.id)
    .map((id) => nameOf(account, id))
  if (!names.length) return 'Nobody else is connected right now.'
  const rest = names.length > NAMED ? [counted(names.length - NAMED, 'other')] : []
  return `${new Intl.ListFormat('en').format([...names.slice(0, NAMED), ...rest])} will be cut off.`
}
