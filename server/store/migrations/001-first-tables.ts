import type { CreateTableBuilder } from 'kysely'
import type { Db } from '../tables'
import { key, partOf, required, unique } from './columns'

function codeColumns(table: CreateTableBuilder<string>): CreateTableBuilder<string> {
  return table
    .addColumn('code_hash', 'text', required)
    .addColumn('tries', 'integer', required)
    .addColumn('sent_at', 'bigint', required)
    .addColumn('expires_at', 'bigint', required)
}

export async function firstTables({ schema }: Db): Promise<void> {
  const statements = [
    schema
      .createTable('server')
      .addColumn('id', 'text', key)
      .addColumn('name', 'text', required)
      .addColumn('joining', 'text', required)
      .addColumn('smtp', 'text')
      .addColumn('position', 'bigint', required)
      .addColumn('link_url', 'text')
      .addColumn('link_pin', 'text'),
    schema
      .createTable('runs')
      .addColumn('id', 'text', key)
      .addColumn('number', 'integer', unique)
      .addColumn('start_position', 'bigint', required),

    schema
      .createTable('users')
      .addColumn('id', 'text', key)
      .addColumn('username', 'text', required)
      .addColumn('username_key', 'text', unique)
      .addColumn('email', 'text', required)
      .addColumn('email_key', 'text', unique)
      .addColumn('password_hash', 'text', required)
      .addColumn('role', 'text', required)
      .addColumn('created_at', 'bigint', required)
      .addColumn('announced', 'integer', required),
    schema.createIndex('users_by_announced').on('users').column('announced'),
    schema
      .createTable('devices')
      .addColumn('id', 'text', key)
      .addColumn('user_id', 'text', partOf('users'))
      .addColumn('name', 'text', required)
      .addColumn('token_hash', 'text', unique)
      .addColumn('created_at', 'bigint', required)
      .addColumn('last_seen_at', 'bigint', required),
    schema.createIndex('devices_by_user').on('devices').column('user_id'),
    schema
      .createTable('invites')
      .addColumn('id', 'text', key)
      .addColumn('code', 'text', unique)
      .addColumn('role', 'text', required)
      .addColumn('created_by', 'text', (column) => column.references('users.id'))
      .addColumn('created_at', 'bigint', required)
      .addColumn('expires_at', 'bigint')
      .addColumn('max_uses', 'integer')
      .addColumn('uses', 'integer', required)
      .addColumn('revoked_at', 'bigint'),
    codeColumns(schema.createTable('registrations'))
      .addColumn('id_hash', 'text', key)
      .addColumn('username', 'text', required)
      .addColumn('email', 'text', required)
      .addColumn('password_hash', 'text', required)
      .addColumn('invite_code', 'text'),
    codeColumns(schema.createTable('resets'))
      .addColumn('user_id', 'text', partOf('users'))
      .addColumn('kind', 'text', required)
      .addPrimaryKeyConstraint('resets_key', ['user_id', 'kind']),

    schema
      .createTable('channels')
      .addColumn('id', 'text', key)
      .addColumn('kind', 'text', required)
      .addColumn('name', 'text', required)
      .addColumn('name_key', 'text', required)
      .addColumn('pair_key', 'text', (column) => column.unique())
      .addColumn('description', 'text', required)
      .addColumn('permanent', 'integer', required)
      .addColumn('created_by', 'text', (column) => column.references('users.id'))
      .addColumn('created_at', 'bigint', required)
      .addColumn('last_seq', 'bigint', required)
      .addColumn('last_message_at', 'bigint'),
    schema.createIndex('channels_by_name').on('channels').columns(['kind', 'name_key']),
    schema
      .createTable('members')
      .addColumn('channel_id', 'text', partOf('channels'))
      .addColumn('user_id', 'text', partOf('users'))
      .addColumn('read_seq', 'bigint', required)
      .addPrimaryKeyConstraint('members_key', ['channel_id', 'user_id']),
    schema.createIndex('members_by_user').on('members').columns(['user_id', 'channel_id']),
    schema
      .createTable('messages')
      .addColumn('id', 'text', key)
      .addColumn('channel_id', 'text', partOf('channels'))
      .addColumn('seq', 'bigint', required)
      .addColumn('position', 'bigint', required)
      .addColumn('author_id', 'text', (column) => column.notNull().references('users.id'))
      .addColumn('client_id', 'text')
      .addColumn('created_at', 'bigint', required)
      .addColumn('call_reason', 'text')
      .addColumn('call_duration_ms', 'bigint')
      .addColumn('news', 'integer', required)
      .addColumn('text', 'text', required)
      .addUniqueConstraint('messages_by_seq', ['channel_id', 'seq'])
      .addUniqueConstraint('messages_once', ['channel_id', 'author_id', 'client_id']),
    schema.createIndex('messages_by_position').on('messages').columns(['channel_id', 'position']),
  ]
  for (const statement of statements) await statement.execute()
}
