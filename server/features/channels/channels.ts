import type { SelectQueryBuilder } from 'kysely'
import type { Channel } from '../../../protocol/channels'
import { fold } from '../../../protocol/text/fold'
import type { Audience } from '../../cluster/bus'
import { Groups } from '../../groups'
import { newId } from '../../secrets'
import type { Unit } from '../../store/store'
import type { ChannelRow, Db, Tables } from '../../store/tables'

export type NewChannel = Pick<ChannelRow, 'kind' | 'name'> &
  Partial<Pick<ChannelRow, 'description' | 'permanent' | 'created_by' | 'pair_key'>>

function toChannel(row: ChannelRow, memberIds: Iterable<string>): Channel {
  const { id, kind, name, description, created_by, created_at } = row
  const permanent = row.permanent === 1
  const member_ids = [...memberIds].sort()
  return { id, kind, name, description, permanent, created_by, created_at, member_ids }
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
    .select('user_id')
    .where('channel_id', '=', row.id)
    .execute()
  return toChannel(
    row,
    members.map(({ user_id }) => user_id),
  )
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
    .select(['channel_id', 'user_id'])
    .where('channel_id', 'in', visible.select('id'))
    .execute()
  const members = new Groups<string>()
  for (const { channel_id, user_id } of pairs) members.add(channel_id, user_id)
  return rows.map((row) => toChannel(row, members.of(row.id)))
}

/** Hidden channels do not count, or a refusal would give their names away. */
export async function seesChannelNamed(db: Db, userId: string, name: string): Promise<boolean> {
  const found = await visibleTo(db, userId)
    .select('id')
    .where('name_key', '=', fold(name))
    .executeTakeFirst()
  return found !== undefined
}
