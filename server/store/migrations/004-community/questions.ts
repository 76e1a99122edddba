import type { Db } from '../../tables'
import { key, partOf, required } from '../columns'

export async function questions({ schema }: Db): Promise<void> {
  const statements = [
    schema
      .createTable('questions')
      .addColumn('id', 'text', key)
      .addColumn('channel_id', 'text', partOf('channels'))
      .addColumn('author_id', 'text', (column) =>
        column.references('users.id').onDelete('set null'),
      )
      .addColumn('text', 'text', required)
      .addColumn('created_at', 'bigint', required)
      .addColumn('state', 'text', required)
      .addColumn('votes', 'integer', required),
    schema.createIndex('questions_by_channel').on('questions').column('channel_id'),
    schema
      .createTable('question_votes')
      .addColumn('question_id', 'text', partOf('questions'))
      .addColumn('user_id', 'text', partOf('users'))
      .addPrimaryKeyConstraint('question_votes_key', ['question_id', 'user_id']),
    schema.createIndex('question_votes_by_user').on('question_votes').column('user_id'),
    schema.createIndex('audience_by_channel').on('users').column('confined_to'),
  ]
  for (const statement of statements) await statement.execute()
}
