import type { Channel, Membership } from '../../../protocol/channels'
import { limits } from '../../../protocol/limits'
import type { Unit } from '../../store/store'
import type { ChannelRow, Db } from '../../store/tables'
import { describeChannel, insertChannel, viewersOf, type NewChannel } from './channels'

export async function countUnread(
  db: Db,
  userId: string,
  channelId: string,
  readSeq: number,
): Promise<number> {
  const news = db
    .selectFrom('messages')
    .select('seq')
    .where('channel_id', '=', channelId)
    .where('seq', '>', readSeq)
    .where('author_id', '!=', userId)
    .where('news', '=', 1)
    .limit(limits.unread_count)
  const { count } = await db
    .selectFrom(news.as('unread'))
    .select((row) => row.fn.countAll().as('count'))
    .executeTakeFirstOrThrow()
  return Number(count)
}

export async function membershipsOf(db: Db, userId: string): Promise<Membership[]> {
  const rows = await db
    .selectFrom('members')
    .innerJoin('channels', 'channels.id', 'channel_id')
    .select(['channel_id', 'read_seq', 'last_seq', 'last_message_at'])
    .where('user_id', '=', userId)
    .execute()
  const memberships: Membership[] = []
  for (const row of rows) {
    const behind = row.read_seq < row.last_seq
    const unread = behind ? await countUnread(db, userId, row.channel_id, row.read_seq) : 0
    memberships.push({ ...row, unread })
  }
  return memberships
}

async function insertMember(db: Db, row: ChannelRow, user_id: string): Promise<boolean> {
  const inserted = await db
    .insertInto('members')
    .values({ channel_id: row.id, user_id, read_seq: row.last_seq })
    .onConflict((conflict) => conflict.doNothing())
    .returning('user_id')
    .executeTakeFirst()
  return inserted !== undefined
}

function welcome({ emit }: Unit, row: ChannelRow, channel: Channel, userId: string): void {
  const { id: channel_id, last_seq, last_message_at } = row
  const membership = { channel_id, read_seq: last_seq, unread: 0, last_seq, last_message_at }
  emit({ kind: 'user', userId }, { type: 'channel.joined', payload: { channel, membership } })
}

/** Changes nothing if they are a member already. */
export async function addMember(unit: Unit, row: ChannelRow, userId: string): Promise<Channel> {
  const added = await insertMember(unit.db, row, userId)
  const channel = await describeChannel(unit.db, row)
  if (added) {
    const payload = { channel_id: row.id, user_id: userId }
    unit.emit(viewersOf(row), { type: 'channel.member_added', payload })
    welcome(unit, row, channel, userId)
  }
  return channel
}

export async function removeMember(unit: Unit, row: ChannelRow, userId: string): Promise<void> {
  const { db, emit } = unit
  const channel_id = row.id
  await db
    .deleteFrom('members')
    .where('channel_id', '=', channel_id)
    .where('user_id', '=', userId)
    .execute()
  emit(viewersOf(row), { type: 'channel.member_removed', payload: { channel_id, user_id: userId } })
  emit({ kind: 'user', userId }, { type: 'channel.left', payload: { channel_id } })
  if (row.kind === 'private' && (await describeChannel(db, row)).member_ids.length === 0) {
    await db.deleteFrom('channels').where('id', '=', channel_id).execute()
  }
}

export async function openChannel(
  unit: Unit,
  given: NewChannel,
  memberIds: string[],
): Promise<Channel> {
  const row = await insertChannel(unit, given)
  for (const userId of memberIds) await insertMember(unit.db, row, userId)
  const channel = await describeChannel(unit.db, row)
  const created = { type: 'channel.created', payload: { channel } } as const
  if (row.kind === 'public') unit.emit(viewersOf(row), created)
  for (const userId of channel.member_ids) {
    if (row.kind !== 'public') unit.emit({ kind: 'user', userId }, created)
    welcome(unit, row, channel, userId)
  }
  return channel
}

/** The direct conversation of two people, made if need be. */
export async function openDirect(unit: Unit, openerId: string, otherId: string): Promise<Channel> {
  const pair = [openerId, otherId].sort()
  const pair_key = pair.join(' ')
  const row = await unit.db
    .selectFrom('channels')
    .selectAll()
    .where('pair_key', '=', pair_key)
    .executeTakeFirst()
  if (row) return describeChannel(unit.db, row)
  return openChannel(unit, { kind: 'dm', name: '', pair_key, created_by: openerId }, pair)
}
