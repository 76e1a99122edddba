import type { SelectQueryBuilder } from 'kysely'
import type { Channel } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import type { Audience } from '../../cluster/bus'
import { Groups } from '../../groups'
import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { ChannelRow, Db, MemberRow, Tables } from '../../store/tables'

export type NewChannel = Pick<ChannelRow, 'kind' | 'name'> &
  Partial<Pick<ChannelRow, 'description' | 'permanent' | 'created_by' | 'pair_key' | 'voice'>>

type Member = Pick<MemberRow, 'user_id' | 'nickname'>

function toChannel(row: ChannelRow, members: Member[]): Channel {
  const { id, kind, name, description, created_by, created_at, picture_id } = row
  const nicknames: Channel['nicknames'] = {}
  for (const { user_id, nickname } of members) if (nickname) nicknames[user_id] = nickname
  return {
    id,
    kind,
    name,
    description,
    permanent: row.permanent === 1,
    created_by,
    created_at,
    member_ids: members.map(({ user_id }) => user_id).sort(),
    picture_id,
    nicknames,
    polls_enabled: row.polls_enabled === 1,
    voice: row.voice === 1,
  }
}

/** Everyone who can see the channel. */
export function viewersOf({ id, kind }: ChannelRow): Audience {
  return kind === 'public' ? { kind: 'everyone' } : { kind: 'channel', channelId: id }
}

export async function insertChannel({ db, now }: Unit, given: NewChannel): Promise<ChannelRow> {
  const row: ChannelRow = {
    id: newId(),
    name_key: fold(given.name),
    pair_key: null,
    description: '',
    permanent: 0,
    created_by: null,
    created_at: now,
    last_seq: 0,
    last_message_at: null,
    picture_id: null,
    polls_enabled: 0,
    voice: 0,
    news_count: 0,
    password_hash: null,
    min_rank: 0,
    read_only: 0,
    temporary: 0,
    slow_ms: 0,
    overrides: '{}',
    category_id: null,
    position: null,
    cleared_seq: 0,
    questions: null,
    ...given,
  }
  await db.insertInto('channels').values(row).execute()
  return row
}

export function findGeneral(db: Db): Promise<ChannelRow> {
  return db
    .selectFrom('channels')
    .selectAll()
    .where('kind', '=', 'public')
    .where('permanent', '=', 1)
    .executeTakeFirstOrThrow()
}

export async function describeChannel(db: Db, row: ChannelRow): Promise<Channel> {
  const members = await db
    .selectFrom('members')
    .select(['user_id', 'nickname'])
    .where('channel_id', '=', row.id)
    .execute()
  return toChannel(row, members)
}

/** Stores what people can change of a channel, and tells those who see it. */
export async function updateChannel({ db, emit }: Unit, row: ChannelRow): Promise<Channel> {
  const { name, description, picture_id, polls_enabled } = row
  const changes = { name, name_key: fold(name), description, picture_id, polls_enabled }
  await db.updateTable('channels').set(changes).where('id', '=', row.id).execute()
  const channel = await describeChannel(db, row)
  emit(viewersOf(row), { type: 'channel.updated', payload: { channel } })
  return channel
}

/** In the order given, each once. */
export async function membersAmong(
  db: Db,
  channelId: string,
  userIds: string[],
): Promise<string[]> {
  if (userIds.length === 0) return []
  const members = await db
    .selectFrom('members')
    .select('user_id')
    .where('channel_id', '=', channelId)
    .where('user_id', 'in', userIds)
    .execute()
  return [...new Set(userIds)].filter((id) => members.some(({ user_id }) => user_id === id))
}

function visibleTo(db: Db, userId: string): SelectQueryBuilder<Tables, 'channels', object> {
  const joined = db.selectFrom('members').select('channel_id').where('user_id', '=', userId)
  return db
    .selectFrom('channels')
    .where((row) => row.or([row('kind', '=', 'public'), row('id', 'in', joined)]))
}

export async function visibleChannels(db: Db, userId: string): Promise<Channel[]> {
  const visible = visibleTo(db, userId)
  const rows = await visible
    .selectAll()
    .orderBy('permanent', 'desc')
    .orderBy('created_at')
    .orderBy('id')
    .execute()
  const pairs = await db
    .selectFrom('members')
    .select(['channel_id', 'user_id', 'nickname'])
    .where('channel_id', 'in', visible.select('id'))
    .execute()
  const members = new Groups<Member>()
  for (const pair of pairs) members.add(pair.channel_id, pair)
  return rows.map((row) => toChannel(row, [...members.of(row.id)]))
}

/** Other people’s hidden channels do not count, as nobody else could delete them to make room. */
export async function checkRoom(db: Db, userId: string, most: number): Promise<void> {
  const joined = db.selectFrom('members').select('channel_id').where('user_id', '=', userId)
  const { count } = await db
    .selectFrom('channels')
    .select((row) => row.fn.countAll().as('count'))
    .where('kind', '!=', 'dm')
    .where((row) =>
      row.or([
        row('kind', '=', 'public'),
        row.and([row('kind', '=', 'private'), row('id', 'in', joined)]),
        row('created_by', '=', userId),
      ]),
    )
    .executeTakeFirstOrThrow()
  if (Number(count) < most) return
  throw new ParlorError(
    'limit_exceeded',
    `You can have at most ${most} channels, counting all public ones and the groups that you made. Delete one first.`,
    { limit: 'channels' },
  )
}

/** Hidden channels do not count, or a refusal would give their names away. */
export async function seesChannelNamed(db: Db, userId: string, name: string): Promise<boolean> {
  const found = await visibleTo(db, userId)
    .select('id')
    .where('kind', '!=', 'group')
    .where('name_key', '=', fold(name))
    .executeTakeFirst()
  return found !== undefined
}
