import type { AccountView } from '../../client/bridge'
import type { Message } from '../../protocol/messages'
import { send } from '../bridge/commands'
import type { PagingSource } from './paging'

export type ThreadPlace = NonNullable<Message['in_thread']>

/** Where the messages of a channel come from, or those of one thread in it, until it is next cleared. */
export function sourceOf(
  account: () => AccountView,
  channel_id: string,
  thread: ThreadPlace | undefined,
): Omit<PagingSource, 'reader'> {
  const account_id = account().id
  const before = Math.max(thread?.seq ?? 0, account().channels[channel_id]?.cleared_seq ?? 0)
  return {
    fetch: (before_seq, limit) =>
      thread
        ? send('history.thread', { account_id, thread_id: thread.id, before_seq, limit })
        : send('history.page', { account_id, channel_id, before_seq, limit }),
    belongs: (message) => message.in_thread?.id === thread?.id,
    oldest: before + 1,
    newest: () => Math.max(account().memberships[channel_id]?.last_seq ?? 0, before),
  }
}
