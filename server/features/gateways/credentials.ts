import { digest } from '../../secrets'
import type { Db } from '../../store/tables'
import { findByLogin } from '../users/users'

/** Whether what came in a password's place is a token of the account that was named with it. */
export async function isTokenOf(db: Db, login: string, secret: string): Promise<boolean> {
  const device = await db
    .selectFrom('devices')
    .select('user_id')
    .where('token_hash', '=', digest(secret.trim()))
    .executeTakeFirst()
  return device !== undefined && device.user_id === (await findByLogin(db, login))?.id
}
