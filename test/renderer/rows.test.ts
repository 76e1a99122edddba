import { describe, expect, it } from 'vitest'
import { toRows } from '../../renderer/timeline/rows'
import { message, NOON } from './messages'

const MINUTE = 60_000

describe('the rows of a timeline', () => {
  it('starts a run at a new author, after a pause, around a call and on a new day', () => {
    const rows = toRows(
      [
        message(1),
        message(2),
        message(3, { author_id: 'bo' }),
        message(4, { author_id: 'bo', created_at: NOON + 719 * MINUTE }),
        message(5, { author_id: 'bo', created_at: NOON + 721 * MINUTE }),
        message(6, {
          author_id: 'bo',
          created_at: NOON + 721 * MINUTE,
          call: { reason: 'timeout', duration_ms: null },
        }),
        message(7, { author_id: 'bo', created_at: NOON + 721 * MINUTE }),
      ],
      [],
      'ada',
      Infinity,
    )
    expect(rows.map((row) => row.startsRun)).toEqual([true, false, true, true, true, true, true])
    expect(rows.flatMap((row) => (row.startsDay ? row.key : []))).toEqual(['seq:1', 'seq:5'])
  })

  it('gives a heading to a reply, and to whatever follows a notice, an action or a thread’s root', () => {
    const messages = [
      message(1),
      message(2),
      message(3, { reply_to: { id: 'm1', seq: 1 } }),
      message(4),
      message(5, { notice: { kind: 'added', user_id: 'bo' } }),
      message(6),
      message(7, { action: true }),
      message(8),
    ]
    const rows = toRows(messages, [], 'ada', Infinity, 'm1')
    expect(rows.filter((row) => !row.startsRun).map((row) => row.seq)).toEqual([4])
  })

  it('marks the first unread message from someone else', () => {
    const messages = [
      message(1, { author_id: 'bo' }),
      message(2),
      message(3, { author_id: 'bo' }),
      message(4, { author_id: 'bo' }),
    ]
    expect(toRows(messages, [], 'ada', 2).map((row) => row.startsUnread)).toEqual([
      false,
      false,
      true,
      false,
    ])
  })

  it('shows a message once, under one key, as it leaves the outbox', () => {
    const entry = {
      client_id: 'c1',
      channel_id: 'general',
      text: 'Hi',
      created_at: NOON,
      failure: null,
    }
    const [sending] = toRows([], [entry], 'ada', 0)
    const sent = toRows([message(1, { client_id: 'c1' })], [entry], 'ada', 0)
    expect(sending?.pending).toBe(entry)
    expect(sent.map(({ key, pending }) => [key, pending])).toEqual([[sending?.key, undefined]])
  })
})
