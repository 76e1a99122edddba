import { DEFAULT_ROLES } from '../../../../protocol/text/default-roles'
import type { Db } from '../../tables'
import { addColumns, key, partOf, required, unique } from '../columns'

export async function roles(db: Db): Promise<void> {
  await addColumns(db, [
    ['users', 'role_ids', 'text', '[]'],
    ['channels', 'password_hash', 'text'],
    ['channels', 'min_rank', 'integer', 0],
    ['channels', 'read_only', 'integer', 0],
    ['channels', 'temporary', 'integer', 0],
    ['channels', 'slow_ms', 'integer', 0],
    ['channels', 'overrides', 'text', '{}'],
    ['channels', 'category_id', 'text'],
    ['channels', 'position', 'double precision'],
    ['channels', 'cleared_seq', 'bigint', 0],
    ['channels', 'questions', 'text'],
  ])
  await db.schema
    .createTable('roles')
    .addColumn('id', 'text', key)
    .addColumn('name', 'text', required)
    .addColumn('rank', 'integer', unique)
    .addColumn('color', 'text')
    .addColumn('badge', 'text')
    .addColumn('permissions', 'text', required)
    .execute()
  await db.schema
    .createTable('categories')
    .addColumn('id', 'text', key)
    .addColumn('name', 'text', required)
    .addColumn('position', 'integer', required)
    .execute()
  await db.schema
    .createTable('slow_sends')
    .addColumn('channel_id', 'text', partOf('channels'))
    .addColumn('user_id', 'text', partOf('users'))
    .addColumn('sent_at', 'bigint', required)
    .addPrimaryKeyConstraint('slow_sends_key', ['channel_id', 'user_id'])
    .execute()
  await db
    .insertInto('roles')
    .values(
      DEFAULT_ROLES.map((role) => ({ ...role, permissions: JSON.stringify(role.permissions) })),
    )
    .execute()
}
