import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { partnerOf } from '../channels/conversations'
import { hasBlocked } from '../messages/blocked'
import { allowed } from '../people/roles'

/** Whether to offer a call to a person or a group, or a seat in a voice channel. */
export function mayCall(account: AccountView, channel: Channel): boolean {
  if (channel.voice) return allowed(account, 'join_voice', channel)
  if (!allowed(account, 'call')) return false
  if (channel.kind !== 'dm') return allowed(account, 'speak', channel)
  const id = partnerOf(account, channel)
  return id !== account.me.id && !account.users[id]?.deleted && !hasBlocked(account, id)
}

export function maySpeak(account: AccountView, channelId: string): boolean {
  return allowed(account, 'speak', account.channels[channelId])
}
