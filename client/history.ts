import { hasCode } from '../protocol/errors'
import type { Message } from '../protocol/messages'
import type { HistoryPage } from './view'

export interface HistorySources {
  cached(first: number, last: number): Promise<Message[]>
  fetch(beforeSeq: number, limit: number): Promise<Message[]>
}

/** The unbroken run at the end of `messages`. */
function latestRun(messages: Message[]): Message[] {
  let start = messages.length - 1
  while (start > 0 && messages[start - 1]!.seq === messages[start]!.seq - 1) start--
  return messages.slice(Math.max(start, 0))
}

/** Sequence numbers have no gaps, so counting is enough to know that the cache holds a page. */
export async function readPage(
  sources: HistorySources,
  last: number,
  limit: number,
): Promise<HistoryPage> {
  const first = Math.max(1, last - limit + 1)
  const cached = await sources.cached(first, last)
  if (cached.length === last - first + 1) return { messages: cached, complete: true }
  try {
    return { messages: await sources.fetch(last + 1, limit), complete: true }
  } catch (error) {
    if (!hasCode(error, 'offline', 'unauthenticated')) throw error
    const run = latestRun(cached)
    return { messages: run.at(-1)?.seq === last ? run : [], complete: false }
  }
}
