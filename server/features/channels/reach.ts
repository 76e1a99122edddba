import { ParlorError } from '../../../protocol/errors'
import type { Permission } from '../../../protocol/text/permissions'
import { requirePermission, type Actor } from '../../dispatch/actor'
import type { ChannelRow, Db, UserRow } from '../../store/tables'
import { refuseBlocked } from '../moderation/blocks'

export function hasBlocked({ blocked_ids }: Pick<UserRow, 'blocked_ids'>, userId: string): boolean {
  return (JSON.parse(blocked_ids) as string[]).includes(userId)
}

/** Someone whom others can deal with: neither of an audience nor deleted. */
export async function requirePerson(db: Db, id: string): Promise<UserRow> {
  const user = await db.selectFrom('users').selectAll().where('id', '=', id).executeTakeFirst()
  if (user && !user.confined_to && !user.deleted) return user
  const message = user?.deleted
    ? 'That account has been deleted.'
    : 'There is no such person on this server.'
  throw new ParlorError('not_found', message, { field: 'user_id' })
}

/** Someone whom the sender may write to, call or add somewhere. */
export async function requireReachable(db: Db, senderId: string, id: string): Promise<UserRow> {
  const user = await requirePerson(db, id)
  if (hasBlocked(user, senderId)) await refuseBlocked(db, senderId, id)
  return user
}

/** For whatever the actor does that others in a conversation get to see. */
export async function requireHeard(
  { db, actor, channel }: { db: Db; actor: Actor; channel: ChannelRow },
  permission: Permission,
): Promise<void> {
  requirePermission(actor, permission, channel)
  const otherId = channel.pair_key?.split(' ').find((id) => id !== actor.id)
  if (otherId) await requireReachable(db, actor.id, otherId)
}
