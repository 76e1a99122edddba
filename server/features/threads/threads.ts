import type { Message } from '../../../protocol/messages'
import type { Db } from '../../store/tables'
import { requireMessage } from '../messages/messages'

const AUTHORS_SHOWN = 3

/** A thread hangs only from a top-level message, so a reply stands for its root. */
export async function requireRoot(db: Db, channelId: string, id: string): Promise<Message> {
  const message = await requireMessage(db, channelId, id, 'thread_id')
  return message.in_thread ? requireRoot(db, channelId, message.in_thread.id) : message
}

export function withReply(root: Message, reply: Message): Message {
  const { count = 0, author_ids = [] } = root.thread ?? {}
  const latest = [...new Set([reply.author_id, ...author_ids])].slice(0, AUTHORS_SHOWN)
  return { ...root, thread: { count: count + 1, last_at: reply.created_at, author_ids: latest } }
}

/** The root as it is once one of its replies has been deleted. */
export async function withoutReply(db: Db, root: Message): Promise<Message> {
  const authors = await db
    .selectFrom('messages')
    .select(({ fn }) => ['author_id', fn.max('created_at').as('last_at')])
    .where('thread_id', '=', root.id)
    .where('news', '=', 1)
    .groupBy('author_id')
    .orderBy(({ fn }) => fn.max('seq'), 'desc')
    .limit(AUTHORS_SHOWN)
    .execute()
  const thread = authors[0] && {
    count: (root.thread?.count ?? 1) - 1,
    last_at: authors[0].last_at,
    author_ids: authors.map(({ author_id }) => author_id),
  }
  return { ...root, thread }
}
