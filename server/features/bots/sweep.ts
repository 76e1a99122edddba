import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import { deleteAccount } from '../account/deletion'
import { finishErasures } from '../account/erasure'
import { revokeDevices } from '../auth/devices'
import { requireUser } from '../users/users'
import { REVOKED } from './tokens'

const AT_ONCE = 100

async function findDue({
  db,
  now,
}: Unit): Promise<{ tokens: { id: string }[]; bots: { user_id: string }[] }> {
  return {
    tokens: await db
      .selectFrom('devices')
      .select('id')
      .where('expires_at', '<=', now)
      .limit(AT_ONCE)
      .execute(),
    bots: await db.selectFrom('removed_bots').selectAll().limit(AT_ONCE).execute(),
  }
}

/**
 * A token stops working by the clock alone, and this cuts its sockets. The command line cannot reach
 * those, so it revokes a token by letting it expire, and leaves a bot's deletion to be done here.
 */
export async function sweepBots(services: Services): Promise<void> {
  const { store } = services
  const due = await store.read(findDue)
  if (due.tokens.length + due.bots.length === 0) return
  await store.write(async (unit) => {
    const { tokens, bots } = await findDue(unit)
    await revokeDevices(unit, tokens, REVOKED)
    for (const { user_id } of bots) {
      const bot = await requireUser(unit.db, user_id)
      await deleteAccount({ ...unit, services }, bot, false, 'This bot was deleted.')
    }
  })
  if (due.bots.length > 0) await finishErasures(services)
}
