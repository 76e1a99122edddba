import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { partnerOf } from '../channels/conversations'
import { hasBlocked } from '../messages/blocked'
import { mayCall as mayCallPerson } from '../people/reach'
import { allowed } from '../people/roles'

/** Whether to offer a call to a person or a group, or a seat in a voice channel. */
export function mayCall(account: AccountView, channel: Channel): boolean {
  if (channel.voice) return allowed(account, 'join_voice', channel)
  if (channel.kind === 'group') {
    const joins = allowed(account, 'join_voice', channel) && allowed(account, 'speak', channel)
    return joins && (channel.id in account.rooms || allowed(account, 'call'))
  }
  const id = partnerOf(account, channel)
  const partner = account.users[id]
  return partner !== undefined && mayCallPerson(account, partner) && !hasBlocked(account, id)
}

export function maySpeak(account: AccountView, channelId: string): boolean {
  return allowed(account, 'speak', account.channels[channelId])
}
