import type { AccountState } from '../../client/state'
import type { Channel } from '../../protocol/channels'
import { nameOf } from '../people/directory'

/** The other person in a direct conversation, or oneself in a conversation with oneself. */
export function partnerOf(account: AccountState, channel: Channel): string {
  return channel.member_ids.find((id) => id !== account.me.id) ?? account.me.id
}

export function titleOf(account: AccountState, channel: Channel): string {
  return channel.kind === 'dm' ? nameOf(account, partnerOf(account, channel)) : `#${channel.name}`
}

export function directWith(account: AccountState, userId: string): Channel | undefined {
  return Object.values(account.channels).find(
    (channel) => channel.kind === 'dm' && partnerOf(account, channel) === userId,
  )
}

export function namedChannels(account: AccountState): Channel[] {
  return Object.values(account.channels)
    .filter(({ kind }) => kind !== 'dm')
    .sort((a, b) => Number(b.permanent) - Number(a.permanent) || a.name.localeCompare(b.name))
}

/** What the sidebar lists, in its order. An empty direct conversation shows only while open. */
export function listConversations(
  account: AccountState,
  openId?: string,
): { channels: Channel[]; directs: Channel[] } {
  const { memberships } = account
  const latest = ({ id }: Channel): number =>
    memberships[id]?.last_message_at ?? Number.MAX_SAFE_INTEGER
  return {
    channels: namedChannels(account).filter(({ id }) => memberships[id]),
    directs: Object.values(account.channels)
      .filter(({ id, kind }) => kind === 'dm' && (id === openId || memberships[id]?.last_seq))
      .sort((a, b) => latest(b) - latest(a)),
  }
}

export function unreadOf(account: AccountState): { all: number; direct: number } {
  const total = { all: 0, direct: 0 }
  for (const { channel_id, unread } of Object.values(account.memberships)) {
    total.all += unread
    if (account.channels[channel_id]?.kind === 'dm') total.direct += unread
  }
  return total
}
