import type { Db } from '../../store/tables'
import type { Happening } from './room'

export async function silencedIn(db: Db, channelId: string): Promise<string[]> {
  const rows = await db
    .selectFrom('silences')
    .select('user_id')
    .where('channel_id', '=', channelId)
    .execute()
  return rows.map(({ user_id }) => user_id)
}

export async function memberIdsOf(db: Db, channelId: string): Promise<string[]> {
  const rows = await db
    .selectFrom('members')
    .select('user_id')
    .where('channel_id', '=', channelId)
    .execute()
  return rows.map(({ user_id }) => user_id)
}

/** A channel that was deleted has no members, and so allows nobody. */
export async function rightsIn(db: Db, channelId: string): Promise<Happening> {
  const channel = await db
    .selectFrom('channels')
    .select('kind')
    .where('id', '=', channelId)
    .executeTakeFirst()
  return {
    kind: 'rights',
    allowed: channel?.kind === 'public' ? null : await memberIdsOf(db, channelId),
    silenced: await silencedIn(db, channelId),
  }
}
