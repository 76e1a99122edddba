import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { allowed } from '../people/roles'
import { knowsRoles } from '../roles/standing'
import { askFirst } from '../ui/confirm'
import { toast } from '../ui/toasts'
import { t } from './words'

export function mayClear(account: AccountView, channel: Channel): boolean {
  const named = channel.kind === 'public' || channel.kind === 'private'
  return named && knowsRoles(account) && allowed(account, 'clear_channels', channel)
}

export function askToClear(account: AccountView, { id, name }: Channel): void {
  askFirst({
    title: t('clearAsk', { name }),
    text: t('clearText'),
    verb: t('clear'),
    async work() {
      await request(account.id, 'channel.clear', { channel_id: id })
      toast(t('cleared', { name }))
    },
  })
}
