import type { Question } from '../../../protocol/questions'
import type { Standing } from '../../dispatch/actor'
import { Groups } from '../../groups'
import type { Unit } from '../../store/store'
import type { Db } from '../../store/tables'
import type { QuestionRow } from '../../store/tables-questions'
import { attendedBy, type Attendee } from '../polls/attendees'

export function sees({ id, moderator }: Attendee, row: QuestionRow): boolean {
  return row.state !== 'waiting' || moderator || row.author_id === id
}

export function toQuestion(row: QuestionRow, viewerId: string, voted: boolean): Question {
  const { id, channel_id, text, created_at, state, votes } = row
  return { id, channel_id, text, created_at, state, votes, mine: row.author_id === viewerId, voted }
}

/** Oldest first, from the channels that the viewer attends. */
export async function questionsSeenBy(
  db: Db,
  viewer: Standing,
  only: { channel_id?: string } = {},
): Promise<Question[]> {
  const moderates = await attendedBy(db, viewer, 'questions', only.channel_id)
  if (moderates.size === 0) return []
  const rows = await db
    .selectFrom('questions')
    .selectAll()
    .where('channel_id', 'in', [...moderates.keys()])
    .orderBy('created_at')
    .orderBy('id')
    .execute()
  const votes = await db
    .selectFrom('question_votes')
    .select('question_id')
    .where('user_id', '=', viewer.id)
    .execute()
  const voted = new Set(votes.map(({ question_id }) => question_id))
  return rows
    .filter((row) => sees({ id: viewer.id, moderator: moderates.get(row.channel_id)! }, row))
    .map((row) => toQuestion(row, viewer.id, voted.has(row.id)))
}

/** `before` is null if nobody can have lost sight of it, and `after` if it was deleted. */
export async function announceQuestion(
  { db, emit }: Unit,
  attendees: Attendee[],
  before: QuestionRow | null,
  after: QuestionRow | null,
): Promise<void> {
  const { id: question_id, channel_id, author_id } = (after ?? before)!
  const votes = await db
    .selectFrom('question_votes')
    .select('user_id')
    .where('question_id', '=', question_id)
    .execute()
  const voters = new Set(votes.map(({ user_id }) => user_id))

  const alike = new Groups<string>()
  const lost: string[] = []
  for (const one of attendees) {
    if (after && sees(one, after))
      alike.add(`${one.id === author_id} ${voters.has(one.id)}`, one.id)
    else if (before && sees(one, before)) lost.push(one.id)
  }
  for (const key of alike.keys()) {
    const userIds = [...alike.of(key)]
    const question = toQuestion(after!, userIds[0]!, voters.has(userIds[0]!))
    emit({ kind: 'users', userIds }, { type: 'question.updated', payload: { question } })
  }
  if (lost.length === 0) return
  const payload = { question_id, channel_id }
  emit({ kind: 'users', userIds: lost }, { type: 'question.deleted', payload })
}
