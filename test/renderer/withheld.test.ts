import { expect, it } from 'vitest'
import { effectScope, nextTick, shallowRef } from 'vue'
import { guardLastDevice } from '../../renderer/encryption/last-device'
import { prompts } from '../../renderer/encryption/prompts'
import { bounded, HELD, newerCopy } from '../../renderer/timeline/history'
import { toRows, withEncryptionLine } from '../../renderer/timeline/rows'
import { useUnread } from '../../renderer/timeline/unread'
import { message, span } from './messages'

const held = (seq, withheld, more) => message(seq, { text: '', withheld, ...more })
const rowsOf = (messages, rootId) => toRows(messages, [], 'me', Infinity, rootId)

it('folds runs of withheld messages, but not forgeries, threads or a thread’s root', () => {
  const thread = { count: 1, last_at: 0, author_ids: [] }
  const rows = rowsOf([
    ...[1, 2, 3].map((seq) => held(seq, 'earlier')),
    held(4, 'earlier', { thread }),
    ...[5, 6].map((seq) => held(seq, 'waiting')),
    ...[7, 8].map((seq) => held(seq, 'forged')),
    message(9),
  ])
  expect(rows.map(({ seq, through = seq }) => `${seq}-${through}`).join(' ')).toBe(
    '1-3 4-4 5-6 7-7 8-8 9-9',
  )
  expect(rows.at(-1).startsRun).toBe(true)
  expect(rowsOf([held(1, 'waiting'), held(2, 'waiting')], 'm1')).toHaveLength(2)
})

it('never lets a long withheld stretch crowd out what lies before it', () => {
  const to = HELD * 2
  const messages = [message(1), ...span(2, to).map(({ seq }) => held(seq, 'earlier'))]
  const run = bounded({ messages, from: 1, to }, Infinity)
  expect(run).toMatchObject({ from: 1, to, messages: [{ seq: 1 }, { seq: 2 }, { seq: to }] })
})

it('prefers the opened copy of a message, whichever arrives first', () => {
  const [waiting, opened] = [held(1, 'waiting'), message(1)]
  expect(newerCopy(waiting, opened)).toBe(opened)
  expect(newerCopy(opened, waiting)).toBe(opened)
})

it('draws the line where encryption began, even if its last plain message is gone', () => {
  const rows = withEncryptionLine(rowsOf([message(1), message(2), message(4)]), 3)
  expect(rows.map((row) => Boolean(row.endsPlain))).toEqual([false, true, false])
  expect(rows[2].startsRun).toBe(true)
  expect(withEncryptionLine(rowsOf([message(1)]), 0)[0].endsPlain).toBeUndefined()
})

it('marks nothing read that this device cannot read, until it can', async () => {
  const run = shallowRef({ messages: [message(1), held(2, 'waiting'), message(3)], from: 1, to: 3 })
  const scope = effectScope()
  const unread = scope.run(() =>
    useUnread({
      marker: () => ({ read_seq: 0, last_seq: 3, unread: 3 }),
      countLimit: () => 1000,
      meId: 'me',
      run: () => run.value,
      hasOlder: () => false,
      sight: () => ({ from: 1, to: 3 }),
      watched: () => true,
      following: () => true,
      keyless: () => false,
      mark: () => {},
    }),
  )
  await nextTick()
  unread.markReadable()
  expect(unread.readSeq.value).toBe(1)
  run.value = { ...run.value, messages: span(1, 3) }
  await nextTick()
  expect(unread.readSeq.value).toBe(3)
  scope.stop()
})

it.each([
  ['the only device', {}, ['here'], true],
  ['beside an approved device', {}, ['here', 'other'], false],
  ['beside one that still waits', { requests: [{ device_id: 'other' }] }, ['here', 'other'], true],
  ['with a recovery key', { has_recovery_key: true }, ['here'], false],
  ['a device that holds no keys', { device: { state: 'waiting' } }, ['here', 'other'], false],
  ['offline', {}, null, true],
])('warns before signing out only if keys could be lost: %s', async (_, keys, ids, warns) => {
  const devices = ids?.map((id) => ({ id, current: id === 'here' }))
  const send = async () => ({ ok: Boolean(ids), value: { devices }, failure: { code: 'offline' } })
  globalThis.window = { parlor: { send } }
  const encryption = { device: { state: 'ready' }, requests: [], conversations: { d: {} }, ...keys }
  const account = { id: 'a', encryption, memberships: { d: { last_seq: 1 } } }
  prompts.value = []
  let left = false
  await guardLastDevice(
    account,
    'sign_out',
    ({ current }) => current,
    () => (left = true),
  )
  delete globalThis.window
  expect([prompts.value.length > 0, left]).toEqual([warns, !warns])
})
