import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { ThreadMarker } from '../../protocol/threads'
import { send } from '../bridge/commands'

export async function markThreadsRead(account_id: string, threads: ThreadMarker[]): Promise<void> {
  for (const { channel_id, thread_id, last_seq } of threads) {
    await send('history.mark_read', { account_id, channel_id, thread_id, seq: last_seq })
  }
}

export async function markChannelsRead(account: AccountView, channels: Channel[]): Promise<void> {
  const { id: account_id, memberships, threads } = account
  const ids = new Set(channels.map(({ id }) => id))
  for (const { channel_id, last_seq, unread } of Object.values(memberships)) {
    if (unread > 0 && ids.has(channel_id))
      await send('history.mark_read', { account_id, channel_id, seq: last_seq })
  }
  await markThreadsRead(
    account_id,
    Object.values(threads).filter(({ channel_id }) => ids.has(channel_id)),
  )
}

export function markAllRead(account: AccountView): Promise<void> {
  return markChannelsRead(account, Object.values(account.channels))
}
