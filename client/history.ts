import { hasCode } from '../protocol/errors'
import type { Message } from '../protocol/messages'
import type { Request } from './connection'
import type { Opening } from './encryption/opening'
import type { Journal } from './journal'
import type { AccountState } from './state'
import type { ClientStorage } from './storage'
import type { HistoryPage } from './view'

export interface HistoryOptions {
  storage: ClientStorage
  journal: Journal
  request: Request
  state(): AccountState
  opening: Opening
}

/** The channels whose cached messages a change of state makes void. */
export function voidedBy(
  before: AccountState,
  { memberships, channels }: AccountState,
): { left: string[]; cleared: string[] } {
  const known = memberships === before.memberships ? [] : Object.keys(before.memberships)
  const listed = channels === before.channels ? [] : Object.values(channels)
  return {
    left: known.filter((id) => !memberships[id]),
    cleared: listed
      .filter(
        ({ id, cleared_seq }) => cleared_seq && cleared_seq !== before.channels[id]?.cleared_seq,
      )
      .map(({ id }) => id),
  }
}

/** The unbroken run that ends at `last`. */
function runUpTo(messages: Message[], last: number): Message[] {
  let start = messages.length
  while (messages[start - 1]?.seq === last - (messages.length - start)) start--
  return messages.slice(start)
}

async function orElse(
  fetched: Promise<{ messages: Message[] }>,
  cached: () => Promise<Message[]> | Message[],
): Promise<HistoryPage> {
  try {
    return { messages: (await fetched).messages, complete: true }
  } catch (error) {
    if (!hasCode(error, 'offline', 'unauthenticated')) throw error
    return { messages: await cached(), complete: false }
  }
}

/** Pages of messages, from the cache where it can vouch for them and otherwise from the server. */
export class History {
  constructor(private readonly options: HistoryOptions) {}

  page(channelId: string, limit: number, beforeSeq?: number): Promise<HistoryPage> {
    return this.opened(this.stored(channelId, limit, beforeSeq))
  }

  /** Unopened. Sequence numbers have no gaps, so counting tells whether the cache holds a page. */
  async stored(channel_id: string, limit: number, beforeSeq = Infinity): Promise<HistoryPage> {
    const { storage, journal, request } = this.options
    const { memberships, channels } = this.options.state()
    const cleared = channels[channel_id]?.cleared_seq ?? 0
    const last = Math.max(cleared, Math.min(beforeSeq - 1, memberships[channel_id]?.last_seq ?? 0))
    const first = Math.max(cleared + 1, last - limit + 1)
    await journal.flush()
    const cached = await storage.readMessages(channel_id, first, last)
    if (cached.length === last - first + 1) return { messages: cached, complete: true }
    const params = { channel_id, before_seq: last + 1, limit }
    return orElse(request('message.list', params, this.keep), () => runUpTo(cached, last))
  }

  thread(thread_id: string, limit: number, before_seq?: number): Promise<HistoryPage> {
    const { storage, journal, request } = this.options
    return this.opened(
      orElse(request('thread.list', { thread_id, before_seq, limit }, this.keep), async () => {
        await journal.flush()
        return storage.readThread(thread_id, before_seq ?? Number.MAX_SAFE_INTEGER, limit)
      }),
    )
  }

  private async opened(stored: Promise<HistoryPage>): Promise<HistoryPage> {
    const { messages, complete } = await stored
    return { messages: await this.options.opening.messages(messages), complete }
  }

  private readonly keep = ({ messages }: { messages: Message[] }): void => {
    const { memberships } = this.options.state()
    const joined = messages.filter(({ channel_id }) => memberships[channel_id])
    this.options.journal.add({ op: 'put_messages', messages: joined })
  }
}
