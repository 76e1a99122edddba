import type { AccountState } from '../../client/state'
import type { ClientView } from '../../client/view'
import type { Presence, User } from '../../protocol/users'

export function nameOf(account: AccountState, userId: string): string {
  return account.users[userId]?.username ?? 'Someone'
}

/** Unknown while disconnected, when the last word on it may be hours old. */
export function presenceOf(account: ClientView, userId: string): Presence['status'] | undefined {
  if (account.status.state !== 'online') return undefined
  return userId === account.me.id ? 'online' : (account.presence[userId] ?? 'offline')
}

export function everyone(account: AccountState): User[] {
  return Object.values(account.users).sort((a, b) => a.username.localeCompare(b.username))
}

export function describePerson(account: ClientView, user: User): string {
  const presence = presenceOf(account, user.id)
  return [
    user.id === account.me.id
      ? 'You'
      : presence && { online: 'Online', offline: 'Offline' }[presence],
    { owner: 'Owner', admin: 'Admin', member: '' }[user.role],
  ]
    .filter(Boolean)
    .join(' · ')
}
