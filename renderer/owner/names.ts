import type { AccountState } from '../../client/state'
import { identify } from '../moderation/wording'
import { nameOf } from '../people/directory'

/** With the username, for records of who did what. */
export function fullName(account: AccountState, userId: string): string {
  const user = account.users[userId]
  return user ? identify(user) : nameOf(account, userId)
}
