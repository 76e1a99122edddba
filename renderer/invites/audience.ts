import { shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { allowed } from '../people/roles'
import { showDialog } from '../shell/dialogs'
import { askFirst } from '../ui/confirm'
import { toast } from '../ui/toasts'
import { t } from './words'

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

export function askToDismiss(accountId: string, channel: Channel, done: () => void): void {
  askFirst({
    title: t('dismiss_title', { channel: channel.name }),
    text: t('dismiss_text'),
    verb: t('dismiss'),
    work: async () => {
      await request(accountId, 'invite.dismiss_audience', { channel_id: channel.id })
      toast(t('dismissed'))
      done()
    },
  })
}
