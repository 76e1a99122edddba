import type { AccountView } from '../../client/bridge'
import { send } from '../bridge/commands'

export async function markAllRead({ id: account_id, memberships }: AccountView): Promise<void> {
  for (const { channel_id, last_seq, unread } of Object.values(memberships)) {
    if (unread > 0) await send('history.mark_read', { account_id, channel_id, seq: last_seq })
  }
}
