import type { AccountState } from '../../client/state'
import type { Channel } from '../../protocol/channels'
import { nameOf } from '../people/directory'
import { shelvesOf, type Shelf } from './arrangement'

/** The other person in a direct conversation, or oneself in a conversation with oneself. */
export function partnerOf(account: AccountState, channel: Channel): string {
  return channel.member_ids.find((id) => id !== account.me.id) ?? account.me.id
}

export function titleOf(account: AccountState, channel: Channel): string {
  if (channel.kind === 'dm') return nameOf(account, partnerOf(account, channel))
  return channel.kind === 'group' ? channel.name : `#${channel.name}`
}

export function directWith(account: AccountState, userId: string): Channel | undefined {
  return Object.values(account.channels).find(
    (channel) => channel.kind === 'dm' && partnerOf(account, channel) === userId,
  )
}

export function namedChannels(account: AccountState): Channel[] {
  return shelvesOf(account).flatMap(({ channels }) => channels)
}

/** The channels that the sidebar shows: those that one is in, and every voice channel. */
export function listedShelves(account: AccountState): Shelf[] {
  return shelvesOf(account).map(({ category, channels }) => ({
    category,
    channels: channels.filter(({ id, voice }) => voice || account.memberships[id]),
  }))
}

/** What the sidebar lists, in its order, groups among the direct ones. An empty direct conversation shows only while open. */
export function listConversations(
  account: AccountState,
  openId?: string,
): { channels: Channel[]; directs: Channel[] } {
  const { memberships } = account
  const latest = ({ id, kind, created_at }: Channel): number =>
    memberships[id]?.last_message_at ?? (kind === 'dm' ? Number.MAX_SAFE_INTEGER : created_at)
  return {
    channels: namedChannels(account).filter(({ id }) => memberships[id]),
    directs: Object.values(account.channels)
      .filter(({ id, kind }) =>
        kind === 'dm' ? id === openId || memberships[id]?.last_seq : kind === 'group',
      )
      .sort((a, b) => latest(b) - latest(a)),
  }
}
