import type { Question } from '../../protocol/questions'

export interface QuestionRow {
  id: string
  channel_id: string
  /** Null once that account is gone. */
  author_id: string | null
  text: string
  created_at: number
  state: Question['state']
  /** Kept here, so that nothing has to count them. */
  votes: number
}

export interface QuestionTables {
  questions: QuestionRow
  question_votes: { question_id: string; user_id: string }
}
