import { sql } from 'kysely'
import { foldLoosely } from '../../../protocol/text/fold'
import { indexSome } from '../../features/search/indexing'
import { createFullText } from '../full-text'
import type { Db } from '../tables'
import { addColumns, key, partOf, required, type NewColumn } from './columns'

const COLUMNS: NewColumn[] = [
  ['server', 'indexed', 'bigint', 0],
  ['users', 'display_name', 'text'],
  ['users', 'search_key', 'text', ''],
  ['users', 'picture_id', 'text'],
  ['users', 'color', 'text'],
  ['users', 'status_text', 'text', ''],
  ['users', 'availability', 'text', 'auto'],
  ['users', 'settings', 'text', '{}'],
  ['channels', 'picture_id', 'text'],
  ['channels', 'polls_enabled', 'integer', 0],
  ['channels', 'news_count', 'bigint', 0],
  ['members', 'known_count', 'bigint', 0],
  ['members', 'nickname', 'text'],
  ['members', 'notify', 'text', 'default'],
  ['members', 'muted_until', 'double precision'],
  ['messages', 'number', 'bigint', 0],
  ['messages', 'thread_id', 'text'],
  ['messages', 'pinned_at', 'bigint'],
  ['messages', 'details', 'text'],
]

async function fillColumns(db: Db): Promise<void> {
  const news = sql`select count(*) from messages where news = 1`
  await sql`update messages set number = position`.execute(db)
  await sql`update channels set news_count = (${news} and channel_id = channels.id)`.execute(db)
  await sql`update members set known_count =
    (select news_count from channels where id = members.channel_id) -
    (${news} and channel_id = members.channel_id
      and seq > members.read_seq and author_id != members.user_id)`.execute(db)
  for (const { id, username } of await db
    .selectFrom('users')
    .select(['id', 'username'])
    .execute()) {
    await db
      .updateTable('users')
      .set({ search_key: foldLoosely(username) })
      .where('id', '=', id)
      .execute()
  }
}

async function addTables({ schema }: Db): Promise<void> {
  const statements = [
    schema.createIndex('messages_by_number').unique().on('messages').column('number'),
    schema.createIndex('messages_by_time').on('messages').columns(['created_at', 'number']),
    schema
      .createIndex('messages_by_thread')
      .on('messages')
      .columns(['thread_id', 'seq'])
      .where('thread_id', 'is not', null),
    schema
      .createIndex('messages_pinned')
      .on('messages')
      .columns(['channel_id', 'pinned_at'])
      .where('pinned_at', 'is not', null),
    schema
      .createTable('mentions')
      .addColumn('channel_id', 'text', partOf('channels'))
      .addColumn('seq', 'bigint', required)
      .addColumn('user_id', 'text', required)
      .addColumn('thread_id', 'text', required)
      .addColumn('author_id', 'text', required)
      .addPrimaryKeyConstraint('mentions_key', ['channel_id', 'seq', 'user_id']),
    schema
      .createIndex('mentions_by_user')
      .on('mentions')
      .columns(['channel_id', 'thread_id', 'user_id', 'seq', 'author_id']),
    schema
      .createTable('followers')
      .addColumn('thread_id', 'text', required)
      .addColumn('user_id', 'text', partOf('users'))
      .addColumn('channel_id', 'text', partOf('channels'))
      .addColumn('root_seq', 'bigint', required)
      .addColumn('read_seq', 'bigint', required)
      .addColumn('last_seq', 'bigint', required)
      .addColumn('unread', 'integer', required)
      .addColumn('mentions', 'integer', required)
      .addPrimaryKeyConstraint('followers_key', ['thread_id', 'user_id']),
    schema.createIndex('followers_by_user').on('followers').columns(['user_id', 'unread']),
    schema.createIndex('followers_by_channel').on('followers').columns(['channel_id', 'user_id']),

    schema
      .createTable('files')
      .addColumn('id', 'text', key)
      .addColumn('owner_id', 'text', (column) => column.notNull().references('users.id'))
      .addColumn('size', 'bigint', required)
      .addColumn('created_at', 'bigint', required)
      .addColumn('complete', 'integer', required)
      .addColumn('holder_id', 'text')
      .addColumn('channel_id', 'text')
      .addColumn('description', 'text', required),
    schema.createIndex('files_by_owner').on('files').columns(['owner_id', 'holder_id', 'size']),
    schema.createIndex('files_by_holder').on('files').column('holder_id'),
    schema.createIndex('files_by_channel').on('files').column('channel_id'),

    schema
      .createTable('polls')
      .addColumn('id', 'text', key)
      .addColumn('channel_id', 'text', partOf('channels'))
      .addColumn('created_by', 'text', (column) => column.notNull().references('users.id'))
      .addColumn('created_at', 'bigint', required)
      .addColumn('question', 'text', required)
      .addColumn('kind', 'text', required)
      .addColumn('state', 'text', required)
      .addColumn('pinned', 'integer', required)
      .addColumn('posted', 'integer', required)
      .addColumn('options', 'text', required)
      .addColumn('results', 'text', required),
    schema.createIndex('polls_by_channel').on('polls').column('channel_id'),
    schema
      .createTable('votes')
      .addColumn('poll_id', 'text', partOf('polls'))
      .addColumn('user_id', 'text', partOf('users'))
      .addColumn('option_id', 'text', required)
      .addPrimaryKeyConstraint('votes_key', ['poll_id', 'user_id', 'option_id']),
  ]
  for (const statement of statements) await statement.execute()
}

export async function messaging(db: Db): Promise<void> {
  await addColumns(db, COLUMNS)
  await fillColumns(db)
  await addTables(db)
  await createFullText(db)
  while (await indexSome(db));
}
