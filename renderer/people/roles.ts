import type { AccountState } from '../../client/state'
import type { Channel } from '../../protocol/channels'
import { may, outranks, overrules, type Permission } from '../../protocol/text/permissions'
import type { User } from '../../protocol/users'

/* These only decide what is offered. The server decides what is allowed. */

export function allowed(account: AccountState, permission: Permission, channel?: Channel): boolean {
  return may(account.roles, account.me, permission, channel)
}

export function isBelow(account: AccountState, other: User, channel?: Channel): boolean {
  return outranks(account.roles, account.me, other, channel)
}

export function isOverruled(account: AccountState, other: User, channel: Channel): boolean {
  return overrules(account.roles, account.me, other, channel)
}
