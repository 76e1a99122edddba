import type { Work } from '../../dispatch/handler'
import type { PollRow } from '../../store/tables'
import { appendMessage, pageBefore, reviseMessage } from '../messages/messages'
import { toMessage } from '../messages/rows'
import { reindex } from '../search/indexing'

function summaryOf(question: string | null): string {
  return question === null ? 'Poll' : `Poll: ${question}`
}

/** Gives the `seq` of the poll's message. */
export async function postPoll(work: Work, author_id: string, poll: PollRow): Promise<number> {
  const { seq } = await appendMessage(work, work.services.runId, {
    channel_id: poll.channel_id,
    author_id,
    client_id: null,
    text: summaryOf(poll.question),
    poll_id: poll.id,
  })
  return seq
}

/** The message holds a copy of the question, which must not outlive it. Null takes it out. */
export async function rewordPost(
  work: Work,
  poll: PollRow,
  question: string | null,
): Promise<void> {
  const [row] = await pageBefore(work.db, { channel_id: poll.channel_id }, poll.posted + 1, 1)
  const message = row && toMessage(row)
  const text = summaryOf(question)
  if (message?.poll_id !== poll.id || message.text === text) return
  await reviseMessage(work, work.services.runId, { ...message, text })
  await reindex(work.db, message.id)
  work.scrub()
}
