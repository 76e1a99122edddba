import type { Db } from '../../tables'
import { bots } from './bots'
import { routing } from './routing'
import { terminals } from './terminals'

const FOR_MEMBERS = ['make_tokens', 'subscribe', 'publish', 'address', 'use_database']
const FOR_ADMINS = [...FOR_MEMBERS, 'use_terminal', 'manage_bots', 'broadcast', 'view_traffic']

async function grant(db: Db, id: string, added: string[]): Promise<void> {
  const role = await db
    .selectFrom('roles')
    .select('permissions')
    .where('id', '=', id)
    .executeTakeFirstOrThrow()
  const permissions = JSON.stringify([
    ...new Set([...(JSON.parse(role.permissions) as string[]), ...added]),
  ])
  await db.updateTable('roles').set({ permissions }).where('id', '=', id).execute()
}

export async function programs(db: Db): Promise<void> {
  for (const part of [bots, routing, terminals]) await part(db)
  await grant(db, 'member', FOR_MEMBERS)
  for (const id of ['admin', 'owner']) await grant(db, id, FOR_ADMINS)
}
