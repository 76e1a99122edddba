import type { Db } from '../../tables'
import { addColumns, key, required } from '../columns'

export async function moderation(db: Db): Promise<void> {
  await addColumns(db, [
    ['users', 'sanction', 'text'],
    ['users', 'sanction_reason', 'text', ''],
    ['users', 'sanction_until', 'bigint'],
    ['users', 'blocked_ids', 'text', '[]'],
    ['server', 'guests', 'integer', 0],
    ['server', 'flood_protection', 'text', 'guests'],
    ['server', 'connections_per_user', 'integer'],
  ])
  await db.schema
    .createTable('audit')
    .addColumn('id', 'text', key)
    .addColumn('at', 'bigint', required)
    .addColumn('actor_id', 'text')
    .addColumn('action', 'text', required)
    .addColumn('user_id', 'text')
    .addColumn('channel_id', 'text')
    .addColumn('details', 'text', required)
    .execute()
}
