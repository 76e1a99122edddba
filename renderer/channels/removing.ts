import { UserMinus } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { shownName } from '../people/directory'
import { allowed, isBelow } from '../people/roles'
import { knowsRoles } from '../roles/standing'
import { askFirst } from '../ui/confirm'
import type { MenuItem } from '../ui/menu'
import { t } from './words'

function wayBack({ kind, locked }: Channel): string {
  if (kind === 'private') return t('removePrivate')
  return t(locked ? 'removeLocked' : 'removePublic')
}

/** The menu item that puts someone out of a channel and its talk, for whoever may. */
export function removalItems(account: AccountView, user: User, channel?: Channel): MenuItem[] {
  if (!channel || channel.permanent || channel.kind === 'dm' || channel.kind === 'group') return []
  const talking = account.rooms[channel.id]?.participants.some(({ user_id }) => user_id === user.id)
  if (!talking && !channel.member_ids.includes(user.id)) return []
  const entitled = allowed(account, 'manage_people', channel) && isBelow(account, user, channel)
  if (!entitled || !knowsRoles(account)) return []

  const choose = (): void =>
    askFirst({
      title: t('removeAsk', { name: shownName(user), channel: channel.name }),
      text: wayBack(channel),
      verb: t('remove'),
      work: () => request(account.id, 'channel.kick', { channel_id: channel.id, user_id: user.id }),
    })
  return [{ label: t('removeFromChannel'), icon: UserMinus, choose }]
}
