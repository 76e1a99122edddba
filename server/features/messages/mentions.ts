import type { ParsedParams } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import type { Message } from '../../../protocol/messages'
import { mentionCandidates, namedIn } from '../../../protocol/text/markup'
import { ANY_MEMBER, NO_THREAD, type Db } from '../../store/tables'
import { membersAmong } from '../channels/channels'

type Mentions = Pick<Message, 'mentions' | 'mentions_everyone'>

/** Names are looked up among all users, or “@Ann Lee” would call Ann where Ann Lee is no member. */
async function lookUpNames(db: Db, text: string): Promise<{ ids: string[]; everyone: boolean }> {
  const keys = text.includes('@') ? mentionCandidates(text) : []
  if (keys.length === 0) return { ids: [], everyone: false }
  const users = await db
    .selectFrom('users')
    .select(['id', 'username_key'])
    .where('username_key', 'in', keys)
    .where('confined_to', 'is', null)
    .execute()
  const byKey = new Map(users.map(({ id, username_key }) => [username_key, id]))
  return namedIn(text, (key) => byKey.get(key))
}

export async function findMentions(
  db: Db,
  { channel_id, text, ...sent }: ParsedParams<'message.send'>,
  answered: Message | undefined,
  most: number,
): Promise<Mentions> {
  const { ids, everyone } = sent.sealed
    ? { ids: sent.mentions ?? [], everyone: sent.mentions_everyone }
    : await lookUpNames(db, text)
  if (ids.length > most) {
    throw new ParlorError(
      'limit_exceeded',
      `A message can mention at most ${most} people. Use @everyone instead.`,
      {
        field: 'text',
        limit: 'mentions_per_message',
      },
    )
  }
  const mentions = await membersAmong(db, channel_id, answered ? [...ids, answered.author_id] : ids)
  return { ...(mentions.length > 0 && { mentions }), ...(everyone && { mentions_everyone: true }) }
}

export async function recordMentions(db: Db, message: Message): Promise<void> {
  const { channel_id, seq, author_id, in_thread, mentions, mentions_everyone } = message
  const named = mentions_everyone ? [ANY_MEMBER] : mentions
  if (!named) return
  const thread_id = in_thread?.id ?? NO_THREAD
  const rows = named.map((user_id) => ({ channel_id, seq, user_id, thread_id, author_id }))
  await db.insertInto('mentions').values(rows).execute()
}
