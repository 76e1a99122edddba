import type { Db } from '../../tables'
import { addColumns, key, required, unique } from '../columns'

export async function moderation(db: Db): Promise<void> {
  await addColumns(db, [
    ['users', 'sanction', 'text'],
    ['users', 'sanction_reason', 'text', ''],
    ['users', 'sanction_until', 'bigint'],
    ['users', 'paused_silence', 'text'],
    ['users', 'blocked_ids', 'text', '[]'],
    ['server', 'guests', 'integer', 0],
    ['server', 'flood_protection', 'text', 'guests'],
    ['server', 'connections_per_user', 'integer'],
  ])
  const { schema } = db
  const statements = [
    schema
      .createIndex('users_by_sanction_end')
      .on('users')
      .column('sanction_until')
      .where('sanction_until', 'is not', null),
    schema
      .createTable('audit')
      .addColumn('id', 'text', key)
      .addColumn('number', 'bigint', unique)
      .addColumn('at', 'bigint', required)
      .addColumn('actor_id', 'text')
      .addColumn('action', 'text', required)
      .addColumn('user_id', 'text')
      .addColumn('channel_id', 'text')
      .addColumn('channel', 'text')
      .addColumn('details', 'text', required),
    schema.createIndex('audit_by_actor').on('audit').columns(['actor_id', 'number']),
    schema.createIndex('audit_by_user').on('audit').columns(['user_id', 'number']),
    schema
      .createTable('reports')
      .addColumn('id', 'text', key)
      .addColumn('number', 'bigint', unique)
      .addColumn('created_at', 'bigint', required)
      .addColumn('reporter_id', 'text', required)
      .addColumn('user_id', 'text', required)
      .addColumn('reason', 'text', required)
      .addColumn('message_id', 'text')
      .addColumn('closed_at', 'bigint')
      .addColumn('closed_by', 'text')
      .addColumn('outcome', 'text')
      .addColumn('evidence', 'text'),
    schema.createIndex('reports_by_closing').on('reports').columns(['closed_at', 'user_id']),
    schema
      .createTable('announcements')
      .addColumn('id', 'text', key)
      .addColumn('number', 'bigint', unique)
      .addColumn('text', 'text', required)
      .addColumn('created_by', 'text', required)
      .addColumn('created_at', 'bigint', required),
  ]
  for (const statement of statements) await statement.execute()
}
