import type { AccountState } from '../../client/state'
import type { User } from '../../protocol/users'
import { directWith } from '../channels/conversations'
import { allowed } from './roles'

/** Whoever cannot start a direct conversation can still go on with one. */
export function mayMessage(account: AccountState, user: User): boolean {
  return !user.deleted && (allowed(account, 'direct') || directWith(account, user.id) !== undefined)
}

export function mayCall(account: AccountState, user: User): boolean {
  return !user.deleted && !user.bot && user.id !== account.me.id && allowed(account, 'call')
}
