import type { Db } from '../tables'
import { addColumns, key, partOf, required } from './columns'

export async function gateways(db: Db): Promise<void> {
  await addColumns(db, [['channels', 'opened_by', 'text']])
  await db.schema
    .createTable('gateways')
    .addColumn('name', 'text', key)
    .addColumn('settings', 'text', required)
    .execute()
  await db.schema
    .createTable('parcels')
    .addColumn('message_id', 'text', (column) => partOf('messages')(column).primaryKey())
    .addColumn('file_id', 'text')
    .addColumn('contents', 'text', required)
    .execute()
  await db.schema
    .createTable('parcel_keys')
    .addColumn('user_id', 'text', (column) => partOf('users')(column).primaryKey())
    .addColumn('public_key', 'text', required)
    .addColumn('private_key', 'text', required)
    .addColumn('stored_by', 'text', required)
    .execute()
}
