import type { ParsedParams } from '../../../protocol/contract'
import type { ChannelRow, Db, MessageRow } from '../../store/tables'

/** Time rises with `seq`, so halving finds it without an index of its own. */
async function firstSeqSince(db: Db, channel: ChannelRow, at: number): Promise<number> {
  let [low, high] = [channel.cleared_seq + 1, channel.last_seq + 1]
  while (low < high) {
    const seq = Math.floor((low + high) / 2)
    const row = await db
      .selectFrom('messages')
      .select('created_at')
      .where((one) => one.and({ channel_id: channel.id, seq }))
      .executeTakeFirst()
    if (row && row.created_at >= at) high = seq
    else low = seq + 1
  }
  return low
}

/** Oldest first. */
export async function readHistory(
  db: Db,
  channel: ChannelRow,
  { before_seq, before_at, news_only = false, skip = 0, limit }: ParsedParams<'message.list'>,
): Promise<MessageRow[]> {
  const byTime = before_at === undefined ? Infinity : await firstSeqSince(db, channel, before_at)
  const rows = await db
    .selectFrom('messages')
    .selectAll()
    .where('channel_id', '=', channel.id)
    .where('seq', '<', Math.min(before_seq ?? Number.MAX_SAFE_INTEGER, byTime))
    .$if(news_only, (all) => all.where('news', '=', 1))
    .orderBy('seq', 'desc')
    .limit(limit)
    .offset(skip)
    .execute()
  return rows.reverse()
}
