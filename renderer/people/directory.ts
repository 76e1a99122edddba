import type { AccountState } from '../../client/state'
import type { ClientView } from '../../client/view'
import type { Channel } from '../../protocol/channels'
import type { Presence, User } from '../../protocol/users'
import { t } from './words'

const alphabet = new Intl.Collator()

export function shownName(user: User): string {
  return user.display_name ?? user.username
}

export function nameOf(account: AccountState, userId: string, channel?: Channel): string {
  const user = account.users[userId]
  return channel?.nicknames[userId] ?? (user ? shownName(user) : t('someone'))
}

/** Unknown while disconnected, when the last word on it may be hours old. */
export function presenceOf(account: ClientView, userId: string): Presence['status'] | undefined {
  if (account.status.state !== 'online') return undefined
  const { me, presence } = account
  if (userId !== me.id) return presence[userId] ?? 'offline'
  if (me.availability !== 'auto') return me.availability
  return presence[userId] === 'away' ? 'away' : 'online'
}

export function describePresence(presence: Presence['status']): string {
  return t(presence)
}

export function everyone(account: AccountState): User[] {
  return Object.values(account.users).sort((a, b) => alphabet.compare(shownName(a), shownName(b)))
}

/** Anyone can take any display name, so the username goes with it wherever people are chosen. */
export function describePerson(account: ClientView, user: User): string {
  const presence = presenceOf(account, user.id)
  return [
    user.display_name && t('handle', { name: user.username }),
    user.id === account.me.id ? t('you') : presence && t(presence),
    user.role !== 'member' && t(user.role),
    user.status_text,
  ]
    .filter(Boolean)
    .join(' · ')
}
