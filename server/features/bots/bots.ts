import type { SelectQueryBuilder } from 'kysely'
import type { Bot } from '../../../protocol/bots'
import { ParlorError } from '../../../protocol/errors'
import type { Limits } from '../../../protocol/limits'
import { requireAbove, requirePermission, type Actor } from '../../dispatch/actor'
import type { Unit } from '../../store/store'
import type { Db, Tables, UserRow } from '../../store/tables'
import { createUser, toUser } from '../users/users'

type NewBot = Pick<UserRow, 'username' | 'maker_id'> &
  Partial<Pick<UserRow, 'webhook_for' | 'role_ids' | 'role'>>

/** Webhooks too. */
export function livingBots(db: Db): SelectQueryBuilder<Tables, 'users', UserRow> {
  return db
    .selectFrom('users')
    .selectAll()
    .where('bot', '=', 1)
    .where('deleted', '=', 0)
    .where('id', 'not in', db.selectFrom('removed_bots').select('user_id'))
}

/** Tells nobody, as `createUser`. */
export async function createBot(
  unit: Unit,
  given: NewBot,
  { bots: most }: Limits,
): Promise<UserRow> {
  if ((await livingBots(unit.db).execute()).length >= most) {
    throw new ParlorError(
      'limit_exceeded',
      `A server can have at most ${most} bots and webhooks. Delete one first.`,
      { limit: 'bots' },
    )
  }
  return createUser(unit, { role: 'member', ...given, email: '', password_hash: '', bot: 1 })
}

/** By name, without webhooks. */
export async function listBots(db: Db): Promise<Bot[]> {
  const rows = await livingBots(db)
    .where('webhook_for', 'is', null)
    .orderBy('username_key')
    .execute()
  const commands = await db.selectFrom('commands').selectAll().orderBy('name').execute()
  return rows.map((row) => ({
    user: toUser(row),
    maker_id: row.maker_id,
    commands: commands
      .filter(({ user_id }) => user_id === row.id)
      .map(({ name, description, usage }) => ({ name, description, usage })),
  }))
}

/** A bot or a webhook that the actor may look after. */
export async function requireManaged(db: Db, actor: Actor, id: string): Promise<UserRow> {
  requirePermission(actor, 'manage_bots')
  const bot = await livingBots(db).where('id', '=', id).executeTakeFirst()
  if (!bot) throw new ParlorError('not_found', 'There is no such bot.', { field: 'bot_id' })
  if (bot.maker_id !== actor.id) requireAbove(actor, bot)
  return bot
}
