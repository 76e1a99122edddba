import { allows } from '../../dispatch/actor'
import { tooSoon } from '../../dispatch/allowances'
import type { InChannel } from '../../dispatch/permissions'
import type { Unit } from '../../store/store'

/** Refuses a message that follows the author's last one too closely, and otherwise notes its time. */
export async function keepPace({ db, now, actor, channel }: Unit & InChannel): Promise<void> {
  if (!channel.slow_ms || allows(actor, 'manage_messages', channel)) return
  const author = { channel_id: channel.id, user_id: actor.id }
  const last = await db
    .selectFrom('slow_sends')
    .select('sent_at')
    .where((row) => row.and(author))
    .executeTakeFirst()
  // A time in the future means that the clock was set back, which must hold nobody up.
  const wait = last && last.sent_at <= now ? last.sent_at + channel.slow_ms - now : 0
  if (wait > 0) throw tooSoon('Slow mode is on in this channel.', 'slow_mode_ms', wait)
  await db
    .insertInto('slow_sends')
    .values({ ...author, sent_at: now })
    .onConflict((conflict) =>
      conflict.columns(['channel_id', 'user_id']).doUpdateSet({ sent_at: now }),
    )
    .execute()
}
