import type { AccountState } from '../../client/state'
import type { Channel } from '../../protocol/channels'

/* These only decide what is offered. The server decides what is allowed. */

export function mayInvite({ me }: AccountState): boolean {
  return me.role !== 'member'
}

/** Also makes a moderator of the conversation’s polls. */
export function mayManage({ me }: AccountState, channel: Channel): boolean {
  return channel.kind !== 'dm' && (me.role !== 'member' || channel.created_by === me.id)
}
