import type { Db } from '../tables'

export async function voice(db: Db): Promise<void> {
  await db.schema
    .alterTable('channels')
    .addColumn('voice', 'integer', (column) => column.notNull().defaultTo(0))
    .execute()
  await db.schema
    .createTable('silences')
    .addColumn('channel_id', 'text', (column) =>
      column.notNull().references('channels.id').onDelete('cascade'),
    )
    .addColumn('user_id', 'text', (column) =>
      column.notNull().references('users.id').onDelete('cascade'),
    )
    .addPrimaryKeyConstraint('silences_key', ['channel_id', 'user_id'])
    .execute()
  await db.schema
    .createTable('calls')
    .addColumn('id', 'text', (column) => column.primaryKey().notNull())
    .addColumn('sides', 'text', (column) => column.notNull())
    .addColumn('since', 'bigint', (column) => column.notNull())
    .addColumn('seen_at', 'bigint', (column) => column.notNull())
    .execute()
}
