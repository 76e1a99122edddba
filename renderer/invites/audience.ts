import { shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { allowed } from '../people/roles'
import { showDialog } from '../shell/dialogs'

/** The channel for whose audience the invite screen is about to open. */
export const wantedRoom = shallowRef<string | null>(null)

export function mayInviteAudience(account: AccountView, channel: Channel): boolean {
  return (
    (channel.kind === 'public' || channel.kind === 'private') &&
    channel.id in account.memberships &&
    allowed(account, 'invite') &&
    allowed(account, 'manage_polls', channel)
  )
}

export function inviteAudience(channel: Channel): void {
  wantedRoom.value = channel.id
  showDialog('invite')
}
