import { standingOf } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import type { Services } from '../../services'
import type { Db } from '../../store/tables'
import type { ErasureRow } from '../../store/tables-sign-in'
import { deleteMessage } from '../messages/changes'
import { findMessage, reviseMessage } from '../messages/messages'
import { detailsOf } from '../messages/rows'
import { requireUser } from '../users/users'
import { messageWindows } from './windows'

const ACCOUNTS_AT_ONCE = 500
const MESSAGES_PER_TURN = 25

/** Their own messages if those are to go, and the notices that name them. */
async function tracesOf(
  db: Db,
  erasures: ErasureRow[],
  [after, upTo]: [number, number],
): Promise<string[]> {
  const named = new Set(erasures.map(({ user_id }) => user_id))
  const authors = erasures.filter(({ messages }) => messages).map(({ user_id }) => user_id)
  const rows = await db
    .selectFrom('messages')
    .select(['id', 'author_id', 'details'])
    .where('number', '>', after)
    .where('number', '<=', upTo)
    .where((row) => row.or([row('author_id', 'in', [...named]), row('client_id', 'is', null)]))
    .execute()
  return rows
    .filter((row) => {
      const { notice, deleted } = detailsOf(row)
      if (notice) return named.has(row.author_id) || named.has(notice.user_id)
      return !deleted && authors.includes(row.author_id)
    })
    .map(({ id }) => id)
}

async function removeTrace(work: Work, id: string): Promise<void> {
  const { db, services } = work
  const message = await findMessage(db, id)
  if (!message || message.deleted) return
  const author = await requireUser(db, message.author_id)
  const { notice } = message
  if (notice) {
    const other = notice.user_id === author.id ? null : await requireUser(db, notice.user_id)
    const text = `${author.username} ${notice.kind}${other ? ` ${other.username}` : ''}`
    if (text !== message.text) await reviseMessage(work, services.runId, { ...message, text })
    return
  }
  const channel = await db
    .selectFrom('channels')
    .selectAll()
    .where('id', '=', message.channel_id)
    .executeTakeFirstOrThrow()
  const standing = await standingOf(db, author)
  const actor = { ...standing, username: author.username, deviceId: '', confirmedAt: null }
  await deleteMessage({ ...work, actor, channel, readSeq: null, message })
}

/** Works in short turns, and picks up whatever a restart cut short. */
export async function finishErasures(services: Services): Promise<void> {
  const { store } = services
  for (;;) {
    const erasures = await store.read(({ db }) =>
      db.selectFrom('erasures').selectAll().limit(ACCOUNTS_AT_ONCE).execute(),
    )
    if (erasures.length === 0) return
    for await (const range of messageWindows(store)) {
      const ids = await store.read(({ db }) => tracesOf(db, erasures, range))
      while (ids.length > 0) {
        const batch = ids.splice(0, MESSAGES_PER_TURN)
        await store.write(async (unit) => {
          for (const id of batch) await removeTrace({ ...unit, services }, id)
        })
      }
    }
    await store.write(async ({ db, scrub }) => {
      for (const erasure of erasures) {
        await db
          .deleteFrom('erasures')
          .where((row) => row.and(erasure))
          .execute()
      }
      scrub()
    })
  }
}
