import { sql } from 'kysely'
import type { Membership } from '../../../protocol/channels'
import type { Limits } from '../../../protocol/limits'
import type { Db, MessageRow } from '../../store/tables'
import { pageBefore } from '../messages/messages'

const RECENT_CHANNELS = 30
const RECENT_MESSAGES = 30

/** All that was stored or changed in a user's channels after a position, or null if that is too much. */
export async function missedMessages(
  db: Db,
  userId: string,
  position: number,
  limits: Limits,
  only?: string[],
): Promise<MessageRow[] | null> {
  let joined = db.selectFrom('members').select('channel_id').where('user_id', '=', userId)
  if (only) joined = joined.where('channel_id', 'in', only)
  const missed = db
    .selectFrom('messages')
    .where('channel_id', 'in', joined)
    .where('position', '>', position)
  const sizes = await missed
    .select(sql<number>`length(text) + coalesce(length(details), 0)`.as('characters'))
    .limit(limits.catch_up_messages + 1)
    .execute()
  const characters = sizes.reduce((sum, size) => sum + size.characters, 0)
  if (sizes.length > limits.catch_up_messages) return null
  if (characters > limits.catch_up_characters) return null
  return missed.selectAll().orderBy('position').execute()
}

/** Enough for a client with nothing cached to show its busiest channels at once. */
export async function recentMessages(
  db: Db,
  memberships: Membership[],
  limits: Limits,
): Promise<MessageRow[]> {
  const active = memberships
    .filter(({ last_seq }) => last_seq > 0)
    .sort((a, b) => (b.last_message_at ?? 0) - (a.last_message_at ?? 0))
    .slice(0, RECENT_CHANNELS)
  const rows: MessageRow[] = []
  let characters = 0
  for (const { channel_id } of active) {
    if (characters > limits.catch_up_characters) break
    const page = await pageBefore(db, { channel_id }, null, RECENT_MESSAGES)
    characters += page.reduce(
      (sum, { text, details }) => sum + text.length + (details?.length ?? 0),
      0,
    )
    rows.push(...page)
  }
  return rows.sort((a, b) => a.position - b.position)
}
