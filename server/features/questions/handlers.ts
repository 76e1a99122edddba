import { reads, writes } from '../../dispatch/handler'
import { channelAttendees } from '../../dispatch/permissions'
import { checkSealed } from '../epochs/sealed'
import { questionViewers } from './access'
import { ask, deleteQuestion, moderate, upvote } from './questions'
import { questionsSeenBy } from './views'

export const questionHandlers = [
  reads('question.list', channelAttendees, async ({ db, actor, params }) => ({
    questions: await questionsSeenBy(db, actor, params),
  })),

  writes(
    'question.ask',
    channelAttendees,
    async (request) => {
      await checkSealed(request, null, true)
      return { question: await ask(request, request.params.text) }
    },
    'questions_per_minute',
  ),

  writes(
    'question.vote',
    questionViewers,
    async (request) => ({ question: await upvote(request, request.params.on) }),
    'changes_per_second',
  ),

  writes(
    'question.update',
    questionViewers,
    async (request) => ({ question: await moderate(request, request.params.state) }),
    'changes_per_second',
  ),

  writes(
    'question.delete',
    questionViewers,
    async (request) => {
      await deleteQuestion(request, request.params.bar)
      return {}
    },
    'changes_per_second',
  ),
]
