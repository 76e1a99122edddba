import type { Work } from '../../dispatch/handler'
import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import type { Db } from '../../store/tables'
import type { ErasureRow } from '../../store/tables-sign-in'
import { eraseMessage } from '../messages/changes'
import { findMessage, reviseMessage } from '../messages/messages'
import { detailsOf } from '../messages/rows'
import { attendeesOf } from '../polls/attendees'
import { announceQuestion } from '../questions/views'
import { requireUser } from '../users/users'
import { messageWindows } from './windows'

const ACCOUNTS_AT_ONCE = 500
const MESSAGES_PER_TURN = 25

function authorsAmong(erasures: ErasureRow[]): string[] {
  return erasures.filter(({ messages }) => messages).map(({ user_id }) => user_id)
}

/** Their own messages if those are to go, and the notices that name them. */
async function tracesOf(
  db: Db,
  erasures: ErasureRow[],
  [after, upTo]: [number, number],
): Promise<string[]> {
  const named = new Set(erasures.map(({ user_id }) => user_id))
  const authors = authorsAmong(erasures)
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
  const { notice } = message
  if (!notice) return void (await eraseMessage(work, message))
  const author = await requireUser(db, message.author_id)
  const other = notice.user_id === author.id ? null : await requireUser(db, notice.user_id)
  const text = `${author.username} ${notice.kind}${other ? ` ${other.username}` : ''}`
  if (text !== message.text) await reviseMessage(work, services.runId, { ...message, text })
}

/** Says whether more may be left. */
async function removeQuestions(unit: Unit, authorIds: string[]): Promise<boolean> {
  const { db } = unit
  const questions = await db
    .selectFrom('questions')
    .selectAll()
    .where('author_id', 'in', authorIds)
    .limit(MESSAGES_PER_TURN)
    .execute()
  for (const question of questions) {
    const channel = await db
      .selectFrom('channels')
      .selectAll()
      .where('id', '=', question.channel_id)
      .executeTakeFirstOrThrow()
    await db.deleteFrom('questions').where('id', '=', question.id).execute()
    await announceQuestion(unit, await attendeesOf(db, channel), question, null)
  }
  return questions.length === MESSAGES_PER_TURN
}

/** Works in short turns, and picks up whatever a restart cut short. */
export async function finishErasures(services: Services): Promise<void> {
  const { store } = services
  for (;;) {
    const erasures = await store.read(({ db }) =>
      db.selectFrom('erasures').selectAll().limit(ACCOUNTS_AT_ONCE).execute(),
    )
    if (erasures.length === 0) return
    for (const { user_id } of erasures) await services.databases.erase(user_id)
    for await (const range of messageWindows(store)) {
      const ids = await store.read(({ db }) => tracesOf(db, erasures, range))
      while (ids.length > 0) {
        const batch = ids.splice(0, MESSAGES_PER_TURN)
        await store.write(async (unit) => {
          for (const id of batch) await removeTrace({ ...unit, services }, id)
        })
      }
    }
    const authors = authorsAmong(erasures)
    let more = authors.length > 0
    while (more) more = await store.write((unit) => removeQuestions(unit, authors))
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
