import type { Db } from '../../tables'
import { addColumns, partOf, required } from '../columns'

export async function bots(db: Db): Promise<void> {
  await addColumns(db, [
    ['users', 'bot', 'integer', 0],
    ['users', 'maker_id', 'text'],
    ['users', 'webhook_for', 'text'],
    ['devices', 'scope', 'text'],
    ['devices', 'expires_at', 'bigint'],
  ])
  const statements = [
    db.schema.createIndex('users_by_bot').on('users').column('bot'),
    db.schema.createIndex('devices_by_expiry').on('devices').column('expires_at'),
    db.schema
      .createTable('commands')
      .addColumn('user_id', 'text', partOf('users'))
      .addColumn('name', 'text', required)
      .addColumn('description', 'text', required)
      .addColumn('usage', 'text', required)
      .addPrimaryKeyConstraint('commands_key', ['user_id', 'name']),
    db.schema
      .createTable('removed_bots')
      .addColumn('user_id', 'text', (column) => partOf('users')(column).primaryKey()),
  ]
  for (const statement of statements) await statement.execute()
}
