import { ParlorError } from '../../../protocol/errors'
import type { Work } from '../../dispatch/handler'
import type { Db, UserRow } from '../../store/tables'
import { changeUser, requireUser } from '../users/users'

function blockedBy({ blocked_ids }: Pick<UserRow, 'blocked_ids'>): string[] {
  return JSON.parse(blocked_ids) as string[]
}

export async function refuseBlocked(db: Db, senderId: string, recipientId: string): Promise<void> {
  const recipient = await db
    .selectFrom('users')
    .select('blocked_ids')
    .where('id', '=', recipientId)
    .executeTakeFirst()
  if (!recipient || !blockedBy(recipient).includes(senderId)) return
  throw new ParlorError('blocked', 'This person does not take messages or calls from you.')
}

export async function block(work: Work, userId: string, otherId: string): Promise<void> {
  if (otherId === userId) {
    throw new ParlorError('invalid_request', 'You cannot block yourself.', { field: 'user_id' })
  }
  await requireUser(work.db, otherId)
  const user = await requireUser(work.db, userId)
  const blocked = blockedBy(user)
  if (blocked.includes(otherId)) return
  const most = work.services.limits.blocked_users
  if (blocked.length >= most) {
    throw new ParlorError(
      'limit_exceeded',
      `You can block at most ${most.toLocaleString('en')} people. Unblock someone first.`,
      { limit: 'blocked_users' },
    )
  }
  const blocked_ids = JSON.stringify([...blocked, otherId].sort())
  await changeUser(work, user, { blocked_ids })
  work.services.switchboard.reconsider(work, [userId])
}

export async function unblock(work: Work, userId: string, otherId: string): Promise<void> {
  const user = await requireUser(work.db, userId)
  const blocked_ids = JSON.stringify(blockedBy(user).filter((id) => id !== otherId))
  if (blocked_ids !== user.blocked_ids) await changeUser(work, user, { blocked_ids })
}
