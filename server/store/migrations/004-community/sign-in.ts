import type { Db } from '../../tables'
import { addColumns } from '../columns'

export async function signIn(db: Db): Promise<void> {
  await addColumns(db, [
    ['users', 'deleted', 'integer', 0],
    ['users', 'confined_to', 'text'],
    ['devices', 'confirmed_at', 'bigint'],
    ['invites', 'channel_id', 'text'],
  ])
}
