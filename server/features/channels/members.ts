import type { Channel, Membership } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import type { Standing } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import type { InChannel } from '../../dispatch/permissions'
import { removeChannelEntries } from '../../store/full-text'
import type { Unit } from '../../store/store'
import type { ChannelRow, Db } from '../../store/tables'
import { discardFiles } from '../files/files'
import { pollsSeenBy } from '../polls/views'
import { describeRoom } from '../voice/room'
import { describeChannel, insertChannel, viewersOf, type NewChannel } from './channels'
import { postNotice } from './notices'

async function insertMember(db: Db, row: ChannelRow, user_id: string): Promise<boolean> {
  const inserted = await db
    .insertInto('members')
    .values({
      channel_id: row.id,
      user_id,
      read_seq: row.last_seq,
      known_count: row.news_count,
      notify: 'default',
    })
    .onConflict((conflict) => conflict.doNothing())
    .returning('user_id')
    .executeTakeFirst()
  return inserted !== undefined
}

function welcome({ emit }: Unit, row: ChannelRow, channel: Channel, userId: string): void {
  const { id: channel_id, last_seq, last_message_at } = row
  const membership: Membership = {
    channel_id,
    read_seq: last_seq,
    unread: 0,
    mentions: 0,
    notify: 'default',
    muted_until: null,
    last_seq,
    last_message_at,
  }
  emit({ kind: 'user', userId }, { type: 'channel.joined', payload: { channel, membership } })
}

export function checkGroupSize(size: number, most: number): void {
  if (size <= most) return
  throw new ParlorError(
    'limit_exceeded',
    `A group can have at most ${most} people. Use a private channel for more.`,
    {
      limit: 'group_members',
    },
  )
}

/** Changes nothing if they are a member already. */
export async function addMember(work: Work & InChannel, user: Standing): Promise<Channel> {
  const { db, emit, actor, channel: row, services } = work
  const added = await insertMember(db, row, user.id)
  const channel = await describeChannel(db, row)
  if (!added) return channel
  if (row.kind === 'group') checkGroupSize(channel.member_ids.length, services.limits.group_members)

  const payload = { channel_id: row.id, user_id: user.id }
  emit(viewersOf(row), { type: 'channel.member_added', payload })
  welcome(work, row, channel, user.id)
  const room = await services.lounge.roomOf(row.id)
  if (room) {
    emit({ kind: 'user', userId: user.id }, { type: 'voice.changed', payload: describeRoom(room) })
  }
  for (const poll of await pollsSeenBy(db, user, { channel_id: row.id })) {
    emit({ kind: 'user', userId: user.id }, { type: 'poll.updated', payload: { poll } })
  }
  const kind = user.id === actor.id ? 'joined' : 'added'
  await postNotice(work, services.runId, row.id, actor.id, { kind, user_id: user.id })
  return channel
}

export async function eraseChannel(work: Work, { id, last_seq }: ChannelRow): Promise<void> {
  await removeChannelEntries(work.db, id, last_seq)
  await discardFiles(work, { channel_id: id })
  await work.db.deleteFrom('channels').where('id', '=', id).execute()
  work.services.lounge.reconsider(work, id)
  work.scrub()
}

/** Changes nothing if they are no member. */
export async function removeMember(work: Work & InChannel, user_id: string): Promise<Channel> {
  const { db, emit, actor, channel: row, services } = work
  const channel_id = row.id
  const member = { channel_id, user_id }
  const removed = await db
    .deleteFrom('members')
    .where((one) => one.and(member))
    .returning('user_id')
    .executeTakeFirst()
  const channel = await describeChannel(db, row)
  if (!removed) return channel

  await db
    .deleteFrom('followers')
    .where((one) => one.and(member))
    .execute()
  emit(viewersOf(row), { type: 'channel.member_removed', payload: member })
  emit({ kind: 'user', userId: user_id }, { type: 'channel.left', payload: { channel_id } })
  services.lounge.reconsider(work, channel_id)
  const kind = user_id === actor.id ? 'left' : 'removed'
  if (row.kind !== 'public' && channel.member_ids.length === 0) await eraseChannel(work, row)
  else await postNotice(work, services.runId, channel_id, actor.id, { kind, user_id })
  return channel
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
