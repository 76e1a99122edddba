import type { Db } from '../../tables'
import { key, partOf, required } from '../columns'

export async function routing({ schema }: Db): Promise<void> {
  await schema
    .createTable('sites')
    .addColumn('name_key', 'text', key)
    .addColumn('name', 'text', required)
    .addColumn('user_id', 'text', partOf('users'))
    .addColumn('claimed_at', 'bigint', required)
    .execute()
  await schema.createIndex('sites_by_user').on('sites').column('user_id').execute()
}
