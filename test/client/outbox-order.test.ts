import { expect, it, onTestFinished, vi } from 'vitest'
import { Outbox } from '../../client/outbox'
import { ParlorError } from '../../protocol/errors'

/** An outbox before a server whose refusals the test decides. A text's first letter is its channel. */
function scene() {
  vi.useFakeTimers()
  const world = { sent: [], tries: 0, refuse: async (_text) => null }
  const send = async ({ text, client_id }, acknowledge) => {
    world.tries++
    const refusal = await world.refuse(text)
    if (refusal) throw refusal
    world.sent.push(text)
    acknowledge({ message: { client_id } })
  }
  const outbox = new Outbox([], {
    storage: { write: async () => {} },
    encryption: { isEncrypted: () => false, sealing: { send } },
    online: () => true,
    changed: () => {},
    acknowledged: (message) => outbox.settle([message]),
  })
  onTestFinished(() => {
    outbox.stop()
    vi.useRealTimers()
  })
  async function write(...texts) {
    for (const text of texts) await outbox.add({ channel_id: text[0], text })
    await vi.advanceTimersByTimeAsync(0)
  }
  return { world, outbox, write }
}

const slow = { limit: 'slow_mode_ms', retry_after_ms: 6 * 3_600_000 }

it.each([
  ['slow mode', new ParlorError('rate_limited', 'Slow mode is on.', slow)],
  ['unsettled keys', new ParlorError('unavailable', 'Keys are being renewed.')],
  ['keys that cannot be saved', new ParlorError('storage', 'The disk is full.')],
])('holds back only its own conversation for %s, in order', async (_, refusal) => {
  const { world, write } = scene()
  world.refuse = async (text) => text === 'a1' && refusal
  await write('a1', 'b1', 'a2', 'b2', 'a3')
  expect(world.sent).toEqual(['b1', 'b2'])
  await vi.advanceTimersByTimeAsync(60_000)
  expect(world.tries).toBeLessThan(20)

  world.refuse = async () => null
  await vi.advanceTimersByTimeAsync(30_000)
  expect(world.sent).toEqual(['b1', 'b2', 'a1', 'a2', 'a3'])
})

it.each(['not_approved', 'identity_changed'])('releases in order what %s held', async (code) => {
  const { world, outbox, write } = scene()
  world.refuse = async (text) => text === 'a1' && new ParlorError(code, 'Held.')
  await write('a1', 'a2', 'b1', 'a3')
  expect(world.sent).toEqual(['b1'])
  expect(outbox.entries.map(({ failure }) => failure.code)).toEqual([code, code, code])

  world.refuse = async () => null
  await Promise.all([outbox.retryHeld(), write('a4')])
  expect(world.sent).toEqual(['b1', 'a1', 'a2', 'a3', 'a4'])
})

it('does not hold a message for a refusal that its release overtook', async () => {
  const { world, outbox, write } = scene()
  world.refuse = async () => {
    world.refuse = async () => null
    await outbox.retryHeld()
    return new ParlorError('not_approved', 'Held.')
  }
  await write('a1')
  expect(world.sent).toEqual(['a1'])
})
