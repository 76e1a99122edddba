import type { AccountState } from '../../client/state'
import type { Message } from '../../protocol/messages'

export function hasBlocked({ me }: AccountState, userId: string): boolean {
  return me.blocked_ids?.includes(userId) ?? false
}

/** A direct conversation is left as it is: whoever opens it wants to read that person. */
export function isFolded(account: AccountState, message: Message): boolean {
  const { author_id, channel_id, deleted, notice, call, withheld } = message
  if (deleted || notice || call || withheld || !hasBlocked(account, author_id)) return false
  return account.channels[channel_id]?.kind !== 'dm'
}
