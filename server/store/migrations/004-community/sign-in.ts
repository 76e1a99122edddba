import type { ColumnDefinitionBuilder as Column } from 'kysely'
import type { Db } from '../../tables'
import { addColumns, key, partOf, required } from '../columns'

const oneForEachUser = (column: Column): Column => partOf('users')(column).primaryKey()

export async function signIn(db: Db): Promise<void> {
  await addColumns(db, [
    ['users', 'deleted', 'integer', 0],
    ['users', 'confined_to', 'text'],
    ['devices', 'confirmed_at', 'bigint'],
    ['invites', 'channel_id', 'text'],
  ])
  const { schema } = db
  const statements = [
    schema
      .createTable('authenticators')
      .addColumn('user_id', 'text', oneForEachUser)
      .addColumn('secret', 'text', required)
      .addColumn('enabled', 'integer', required)
      .addColumn('used_step', 'bigint', required)
      .addColumn('recovery_hashes', 'text', required),
    schema
      .createTable('guest_keys')
      .addColumn('user_id', 'text', oneForEachUser)
      .addColumn('key_hash', 'text', (column) => column.notNull().unique())
      .addColumn('seen_at', 'bigint', required),
    schema
      .createTable('ways_in')
      .addColumn('id', 'text', key)
      .addColumn('kind', 'text', required)
      .addColumn('name', 'text', required)
      .addColumn('issuer', 'text', required)
      .addColumn('secret', 'text', required)
      .addColumn('terms', 'text', required),
    schema
      .createTable('identities')
      .addColumn('way_id', 'text', partOf('ways_in'))
      .addColumn('subject', 'text', required)
      .addColumn('user_id', 'text', partOf('users'))
      .addColumn('label', 'text', required)
      .addColumn('traits', 'text', required)
      .addColumn('issued_at', 'bigint', required)
      .addColumn('role_ids', 'text', required)
      .addPrimaryKeyConstraint('identities_key', ['way_id', 'subject'])
      .addUniqueConstraint('identities_by_user', ['user_id', 'way_id']),
    schema
      .createTable('outside_bans')
      .addColumn('way_id', 'text', partOf('ways_in'))
      .addColumn('subject_hash', 'text', required)
      .addColumn('until', 'bigint')
      .addPrimaryKeyConstraint('outside_bans_key', ['way_id', 'subject_hash']),
    schema
      .createTable('flows')
      .addColumn('flow_hash', 'text', key)
      .addColumn('state_hash', 'text', (column) => column.unique())
      .addColumn('way_id', 'text', partOf('ways_in'))
      .addColumn('purpose', 'text', required)
      .addColumn('device_id', 'text', (column) =>
        column.references('devices.id').onDelete('cascade'),
      )
      .addColumn('in_browser', 'integer', required)
      .addColumn('verifier', 'text', required)
      .addColumn('nonce', 'text', required)
      .addColumn('redirect_uri', 'text', required)
      .addColumn('expires_at', 'bigint', required)
      .addColumn('code_hash', 'text')
      .addColumn('tries', 'integer', required)
      .addColumn('visitor', 'text'),
    schema.createIndex('flows_by_expiry').on('flows').column('expires_at'),
    schema
      .createTable('exports')
      .addColumn('user_id', 'text', oneForEachUser)
      .addColumn('file_id', 'text', (column) => column.notNull().unique())
      .addColumn('run_id', 'text')
      .addColumn('failure', 'text'),
    schema
      .createTable('erasures')
      .addColumn('user_id', 'text', oneForEachUser)
      .addColumn('messages', 'integer', required),
  ]
  for (const statement of statements) await statement.execute()
}
