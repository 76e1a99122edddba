import { ParlorError } from '../../../protocol/errors'
import type { Question } from '../../../protocol/questions'
import { allows, requirePermission, sanctionOf } from '../../dispatch/actor'
import type { Work } from '../../dispatch/handler'
import type { InChannel } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import type { ChannelRow } from '../../store/tables'
import type { QuestionRow } from '../../store/tables-questions'
import { imposeBan } from '../moderation/sanctions'
import { auditModerator } from '../polls/access'
import { attendeesOf } from '../polls/attendees'
import type { AtQuestion } from './access'
import { announceQuestion, toQuestion } from './views'

function requireTaken({ questions }: ChannelRow): void {
  if (!questions) throw new ParlorError('conflict', 'Questions are switched off here.')
}

/** Its cause is told at once, and the room at the room's pace. */
function tell(work: Work & InChannel, row: QuestionRow, voted: boolean): Question {
  const { emit, actor, services } = work
  const question = toQuestion(row, actor.id, voted)
  emit({ kind: 'user', userId: actor.id }, { type: 'question.updated', payload: { question } })
  services.tallies.changed(work, row.channel_id, 'questions', row.id)
  return question
}

export async function ask(work: Work & InChannel, text: string): Promise<Question> {
  const { db, now, actor, channel, services } = work
  requirePermission(actor, 'ask', channel)
  requireTaken(channel)
  const most = services.limits.questions_per_channel
  const { count } = await db
    .selectFrom('questions')
    .select(({ fn }) => fn.countAll().as('count'))
    .where('channel_id', '=', channel.id)
    .executeTakeFirstOrThrow()
  if (Number(count) >= most) {
    throw new ParlorError(
      'limit_exceeded',
      `A room can hold at most ${most} questions. A moderator can delete some.`,
      { limit: 'questions_per_channel' },
    )
  }
  const waits = channel.questions === 'moderated' && !allows(actor, 'manage_polls', channel)
  const row: QuestionRow = {
    id: newId(),
    channel_id: channel.id,
    author_id: actor.id,
    text,
    created_at: now,
    state: waits ? 'waiting' : 'shown',
    votes: 0,
  }
  await db.insertInto('questions').values(row).execute()
  return tell(work, row, false)
}

async function hasVoted({ db, actor, question }: Work & AtQuestion): Promise<boolean> {
  const vote = await db
    .selectFrom('question_votes')
    .select('user_id')
    .where((one) => one.and({ question_id: question.id, user_id: actor.id }))
    .executeTakeFirst()
  return vote !== undefined
}

export async function upvote(work: Work & AtQuestion, on: boolean): Promise<Question> {
  const { db, actor, channel, question } = work
  requirePermission(actor, 'vote', channel)
  requireTaken(channel)
  if (question.state !== 'shown') {
    const why = question.state === 'waiting' ? 'is waiting for a moderator' : 'has been answered'
    throw new ParlorError('conflict', `This question ${why}, so it takes no votes.`)
  }
  if (on === (await hasVoted(work))) return toQuestion(question, actor.id, on)

  const vote = { question_id: question.id, user_id: actor.id }
  const change = on
    ? db.insertInto('question_votes').values(vote)
    : db.deleteFrom('question_votes').where((one) => one.and(vote))
  await change.execute()
  const votes = question.votes + (on ? 1 : -1)
  await db.updateTable('questions').set({ votes }).where('id', '=', question.id).execute()
  return tell(work, { ...question, votes }, on)
}

export async function moderate(
  work: Work & AtQuestion,
  state: Question['state'],
): Promise<Question> {
  const { db, actor, channel, question } = work
  requirePermission(actor, 'manage_polls', channel)
  const row = { ...question, state }
  if (state !== question.state) {
    await db.updateTable('questions').set({ state }).where('id', '=', row.id).execute()
    await announceQuestion(work, await attendeesOf(db, channel), question, row)
    await auditModerator(work, 'question.update', { state })
  }
  return toQuestion(row, actor.id, await hasVoted(work))
}

/** Passes over a member in silence: a refusal would say something of who asked. */
async function barAuthor(work: Work & AtQuestion): Promise<void> {
  const { db, actor, channel, question } = work
  const author = await db
    .selectFrom('users')
    .selectAll()
    .where('id', '=', question.author_id ?? '')
    .where((one) => one.and({ confined_to: channel.id, deleted: 0 }))
    .executeTakeFirst()
  if (!author || sanctionOf(author)?.kind === 'banned') return
  await imposeBan(work, actor.id, author, '', null)
}

export async function deleteQuestion(work: Work & AtQuestion, bar: boolean): Promise<void> {
  const { db, actor, channel, question } = work
  if (bar || question.author_id !== actor.id) {
    requirePermission(actor, 'manage_polls', channel)
    await auditModerator(work, 'question.delete')
  }
  await db.deleteFrom('questions').where('id', '=', question.id).execute()
  await announceQuestion(work, await attendeesOf(db, channel), question, null)
  if (bar) await barAuthor(work)
  work.scrub()
}
