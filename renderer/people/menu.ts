import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { User } from '../../protocol/users'
import { removalItems } from '../channels/removing'
import { personActions, type PersonState } from '../moderation/actions'
import type { MenuItem } from '../ui/menu'

/** All that can be done about someone, apart from writing to them and calling them. */
export function personItems(
  account: AccountView,
  user: User,
  channel?: Channel,
  state?: PersonState,
): MenuItem[] {
  if (user.deleted || user.id === account.me.id) return []
  return [...removalItems(account, user, channel), ...personActions(account, user, channel, state)]
}
