import type { Db } from '../../tables'
import { key, partOf, required, unique } from '../columns'

export async function directory(db: Db): Promise<void> {
  const statements = [
    db.schema
      .createTable('directory')
      .addColumn('enabled', 'integer', required)
      .addColumn('registration', 'text'),
    db.insertInto('directory').values({ enabled: 0, registration: null }),
    db.schema
      .createTable('directory_keys')
      .addColumn('id', 'text', key)
      .addColumn('label', 'text', required)
      .addColumn('secret_hash', 'text', unique)
      .addColumn('created_at', 'bigint', required),
    db.schema
      .createTable('directory_entries')
      .addColumn('key_id', 'text', (column) => partOf('directory_keys')(column).primaryKey())
      .addColumn('name', 'text', required)
      .addColumn('url', 'text', required)
      .addColumn('pin', 'text')
      .addColumn('users', 'integer', required)
      .addColumn('capacity', 'integer')
      .addColumn('joining', 'text', required)
      .addColumn('reported_at', 'bigint', required),
  ]
  for (const statement of statements) await statement.execute()
}
