import type { OutboxEntry } from '../../client/view'
import type { Message } from '../../protocol/messages'
import { sameDay } from '../ui/wording'
import { describeRecord } from '../voice/outcomes'

const RUN_MS = 5 * 60 * 1000

export interface Row {
  /** Stays the same when one's own message passes from the outbox into the channel. */
  key: string
  author_id: string
  text: string
  time: number
  call?: Message['call']
  /** Set until the server has acknowledged it. */
  pending?: OutboxEntry
  startsDay: boolean
  startsUnread: boolean
  startsRun: boolean
}

export function toRows(
  messages: Message[],
  outbox: OutboxEntry[],
  meId: string,
  readSeq: number,
): Row[] {
  const rows: Row[] = []
  const keys = new Set<string>()

  function add(row: Omit<Row, 'startsDay' | 'startsRun'>): void {
    if (keys.has(row.key)) return
    keys.add(row.key)
    const previous = rows.at(-1)
    const startsDay = !previous || !sameDay(previous.time, row.time)
    const continues =
      previous?.author_id === row.author_id &&
      !previous.call &&
      !row.call &&
      Math.abs(row.time - previous.time) < RUN_MS
    rows.push({ ...row, startsDay, startsRun: startsDay || row.startsUnread || !continues })
  }

  const firstUnread = messages.find(
    ({ seq, author_id, call }) =>
      seq > readSeq && author_id !== meId && (!call || describeRecord(call, false).missed),
  )
  for (const message of messages) {
    const { author_id, client_id, seq, text, created_at: time, call } = message
    const key = author_id === meId && client_id ? `own:${client_id}` : `seq:${seq}`
    add({ key, author_id, text, time, call, startsUnread: message === firstUnread })
  }
  for (const pending of outbox) {
    const { client_id, text, created_at: time } = pending
    add({ key: `own:${client_id}`, author_id: meId, text, time, pending, startsUnread: false })
  }
  return rows
}
