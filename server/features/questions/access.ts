import { ParlorError } from '../../../protocol/errors'
import { allows } from '../../dispatch/actor'
import { findAttended, type InChannel, type Rule } from '../../dispatch/permissions'
import type { QuestionRow } from '../../store/tables-questions'
import { sees } from './views'

export interface AtQuestion extends InChannel {
  question: QuestionRow
}

export const questionViewers: Rule<{ question_id: string }, AtQuestion> = {
  public: false,
  async grant(db, actor, { question_id }) {
    const question = await db
      .selectFrom('questions')
      .selectAll()
      .where('id', '=', question_id)
      .executeTakeFirst()
    const found = question && (await findAttended(db, actor, question.channel_id))
    if (question && found) {
      const moderator = allows(actor, 'manage_polls', found.channel)
      if (sees({ id: actor.id, moderator }, question)) return { ...found, question }
    }
    throw new ParlorError('not_found', 'That question does not exist, or is hidden.', {
      field: 'question_id',
    })
  },
}
