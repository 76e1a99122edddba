import { sql } from 'kysely'
import type { Db } from '../tables'
import { addColumns, key, partOf, required } from './columns'

export async function encryption(db: Db): Promise<void> {
  await addColumns(db, [
    ['users', 'identity', 'text'],
    ['users', 'recovery', 'text'],
    ['users', 'recovery_id', 'text'],
    ['users', 'vault', 'text'],
    ['users', 'handover_id', 'text'],
    ['channels', 'encrypted_seq', 'bigint'],
    ['polls', 'sealed', 'text'],
  ])
  const { schema } = db
  const statements = [
    schema
      .createTable('device_keys')
      .addColumn('device_id', 'text', (column) => partOf('devices')(column).primaryKey())
      .addColumn('user_id', 'text', partOf('users'))
      .addColumn('holder_id', 'text')
      .addColumn('certificate', 'text')
      .addColumn('last_resort', 'text')
      .addColumn('request', 'text')
      .addColumn('proof', 'text')
      .addColumn('approval', 'text'),
    schema.createIndex('device_keys_by_user').on('device_keys').column('user_id'),
    schema
      .createTable('key_packages')
      .addColumn('id', 'text', key)
      .addColumn('device_id', 'text', partOf('devices'))
      .addColumn('package', 'text', required),
    schema.createIndex('key_packages_by_device').on('key_packages').columns(['device_id', 'id']),
    schema
      .createTable('epochs')
      .addColumn('channel_id', 'text', partOf('channels'))
      .addColumn('number', 'integer', required)
      .addColumn('id', 'text', required)
      .addColumn('roster_id', 'text', required)
      .addColumn('welcomed_ids', 'text', required)
      .addColumn('charter', 'text', required)
      .addColumn('commit', 'text')
      .addColumn('welcome', 'text')
      .addPrimaryKeyConstraint('epochs_key', ['channel_id', 'number'])
      .addUniqueConstraint('epochs_by_id', ['channel_id', 'id']),
    schema
      .createTable('epoch_keys')
      .addColumn('channel_id', 'text', partOf('channels'))
      .addColumn('holder_id', 'text', required)
      .addColumn('epoch_id', 'text', required)
      .addColumn('user_id', 'text', partOf('users'))
      .addColumn('device_id', 'text', (column) =>
        column.references('devices.id').onDelete('cascade'),
      )
      .addColumn('box', 'text')
      .addColumn('given_by', 'text')
      .addPrimaryKeyConstraint('epoch_keys_key', [
        'channel_id',
        'user_id',
        'holder_id',
        'epoch_id',
      ]),
    schema.createIndex('epoch_keys_by_user').on('epoch_keys').column('user_id'),
    schema.createIndex('epoch_keys_by_device').on('epoch_keys').column('device_id'),
    schema
      .createIndex('epoch_keys_wanted')
      .on('epoch_keys')
      .column('channel_id')
      .where(sql.ref('box'), 'is', null),
  ]
  for (const statement of statements) await statement.execute()
}
