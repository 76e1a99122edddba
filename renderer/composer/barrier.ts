import type { ClientView } from '../../client/view'
import type { Channel } from '../../protocol/channels'
import { may, type ChannelPermission } from '../../protocol/text/permissions'
import type { Sanction } from '../../protocol/users'

/** Why someone may not write in a conversation. */
export type Barrier =
  | { kind: 'banned' | 'read_only' | 'forbidden' }
  | { kind: 'silenced'; sanction: Sanction }
  | { kind: 'blocked' | 'deleted'; user_id: string }

export function isBanned({ status }: Pick<ClientView, 'status'>): boolean {
  return status.state === 'offline' && status.failure.code === 'banned'
}

function deadEnd({ me, users }: ClientView, channel: Channel): Barrier | null {
  const user_id = channel.kind === 'dm' && channel.member_ids.find((id) => id !== me.id)
  if (!user_id) return null
  if (users[user_id]?.deleted) return { kind: 'deleted', user_id }
  return me.blocked_ids?.includes(user_id) ? { kind: 'blocked', user_id } : null
}

/** The server says that a silence has run out some time after it has stopped enforcing it. */
function inForce({ me: { sanction } }: ClientView, now: number): Sanction | undefined {
  return (sanction?.until ?? Infinity) > now ? sanction : undefined
}

/** Whether to offer a way of adding to a conversation. The server decides what is allowed. */
export function mayAdd(
  account: ClientView,
  permission: ChannelPermission,
  channel: Channel,
  now = Date.now(),
): boolean {
  const me = { ...account.me, sanction: inForce(account, now) }
  return (
    !isBanned(account) && !deadEnd(account, channel) && may(account.roles, me, permission, channel)
  )
}

export function barrierOf(account: ClientView, channel: Channel, now: number): Barrier | null {
  if (mayAdd(account, 'send', channel, now)) return null
  const sanction = inForce(account, now)
  if (isBanned(account) || sanction?.kind === 'banned') return { kind: 'banned' }
  if (sanction) return { kind: 'silenced', sanction }
  return deadEnd(account, channel) ?? { kind: channel.read_only ? 'read_only' : 'forbidden' }
}
