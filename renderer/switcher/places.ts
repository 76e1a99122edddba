import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { foldLoosely } from '../../protocol/text/fold'
import type { User } from '../../protocol/users'
import { partnerOf } from '../channels/conversations'
import { shownName } from '../people/directory'
import { allowed } from '../people/roles'
import type { Ranked } from './ranking'

export type Place = Ranked & { key: string; account: AccountView; title: string } & (
    { kind: 'channel' | 'group'; channel: Channel } | { kind: 'person'; user: User }
  )

/** Everywhere that one account can go: its groups, the channels that it sees, and whoever it may write to. */
export function placesOf(account: AccountView, openId: string | undefined): Place[] {
  const channels = Object.values(account.channels)
  const directs = new Map(
    channels.filter(({ kind }) => kind === 'dm').map((one) => [partnerOf(account, one), one.id]),
  )

  const starting = allowed(account, 'direct')

  function standing(channelId = ''): Omit<Ranked, 'kind' | 'names'> {
    const { unread = 0, urgent = 0 } = account.badges[channelId] ?? {}
    const membership = account.memberships[channelId]
    const lastAt = membership?.last_message_at ?? 0
    return { unread, urgent, lastAt, listed: Boolean(membership), current: channelId === openId }
  }

  return [
    ...channels
      .filter(({ kind }) => kind !== 'dm')
      .map((channel): Place => ({
        ...standing(channel.id),
        key: `${account.id}-channel-${channel.id}`,
        kind: channel.kind === 'group' ? 'group' : 'channel',
        title: channel.name,
        names: [foldLoosely(channel.name)],
        account,
        channel,
      })),
    ...Object.values(account.users)
      .filter(({ id, deleted }) => !deleted && (starting || directs.has(id)))
      .map((user): Place => ({
        ...standing(directs.get(user.id)),
        key: `${account.id}-person-${user.id}`,
        kind: 'person',
        title: shownName(user),
        names: [shownName(user), user.username].map(foldLoosely),
        account,
        user,
      })),
  ]
}
