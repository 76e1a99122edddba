import type { Db } from '../tables'
import { addColumns, key, required } from './columns'

export async function gateways(db: Db): Promise<void> {
  await addColumns(db, [['channels', 'opened_by', 'text']])
  await db.schema
    .createTable('gateways')
    .addColumn('name', 'text', key)
    .addColumn('settings', 'text', required)
    .execute()
}
