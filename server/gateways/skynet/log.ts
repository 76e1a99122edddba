import type { Limits } from '../../../protocol/limits'
import type { Session } from '../session'
import { bridgedChannels, fromChannel } from './bridge'
import { fromTopic } from './topics'
import type { Stamped } from './wire'

const PAGE = 100
/** Each costs a request. */
const CHANNELS_READ = 10

async function published(session: Session, end: number): Promise<Stamped[]> {
  // By id, since a message that comes between two pages moves the others along.
  const found = new Map<string, Stamped>()
  for (let start = 0; ;) {
    const { messages, truncated } = await session.request('topic.log', { start, end })
    for (const message of messages) found.set(message.id, fromTopic(session, message))
    if (!truncated) return [...found.values()]
    start += messages.length
  }
}

async function said(session: Session, limit: number, since: number): Promise<Stamped[]> {
  const lastIn = (id: string): number => session.mirror.memberships.get(id)?.last_message_at ?? 0
  const ids = bridgedChannels(session).map(({ id }) => id)
  const busy = ids.filter((id) => lastIn(id) >= since).sort((a, b) => lastIn(b) - lastIn(a))
  const found: Stamped[] = []
  for (const channel_id of busy.slice(0, CHANNELS_READ)) {
    const { messages } = await session.request('message.list', { channel_id, limit })
    found.push(...messages.reverse().flatMap((message) => fromChannel(session, message) ?? []))
  }
  return found.filter(({ at }) => at >= since)
}

/** What the topics and the bridged channels have carried, newest first. */
export async function readLog(
  session: Session,
  { limits, since }: { limits: Limits; since: number },
  { start, end }: { start: number; end?: number },
): Promise<Stamped[]> {
  const most = Math.min(limits.topic_log_messages, limits.history_page)
  const last = end ?? start + PAGE
  const depth = start < 0 || last < 0 ? most : Math.max(1, Math.min(last, most))
  const both = [...(await published(session, depth)), ...(await said(session, depth, since))]
  const log = both.sort((a, b) => b.at - a.at).slice(0, most)
  const slice = end === undefined ? log.slice(start).slice(0, PAGE) : log.slice(start, end)
  let bytes = 0
  return slice.filter(({ message, extra }) => {
    const fits = bytes < limits.topic_log_page_bytes
    if (fits) bytes += Buffer.byteLength(JSON.stringify([message, extra]))
    return fits
  })
}
