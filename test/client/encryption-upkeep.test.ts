import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { Keyring } from '../../client/encryption/keyring'
import { Upkeep } from '../../client/encryption/upkeep'
import { ParlorError } from '../../protocol/errors'
import { limits } from '../../protocol/limits'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

function scene(count, refresh) {
  const ids = Array.from({ length: count }, (_, index) => String(index))
  const conversations = new Map(
    ids.map((id) => [id, { ledger: { standing: { head: null } }, refresh }]),
  )
  const status = { conversations: ids.map((channel_id) => ({ channel_id, epoch_id: 'new' })) }
  const device = { active: {}, status, recoveryKey: async () => null }
  const retry = vi.fn()
  return { retry, upkeep: new Upkeep({ device, conversations, retry, trouble: () => undefined }) }
}

it('visits 200 conversations within the server’s rates', async () => {
  const [times, started] = [[], Date.now()]
  const { upkeep } = scene(200, async () => times.push((Date.now() - started) / 1000))
  void upkeep.round()
  await vi.runAllTimersAsync()
  expect(times).toHaveLength(200)
  // A new device's visit takes up to six requests, of which two count as changes.
  for (const [index, seconds] of times.entries()) {
    expect(6 * (index + 1)).toBeLessThan(
      limits.request_burst + seconds * limits.requests_per_second,
    )
    expect(2 * (index + 1)).toBeLessThan(limits.change_burst + seconds * limits.changes_per_second)
  }
})

it('tries a failed round again once, and soon again after one that went well', async () => {
  let failing = true
  const { upkeep, retry } = scene(5, async () => {
    if (failing) throw new ParlorError('internal', 'A fault')
  })
  for (let round = 0; round < 6; round++) {
    await upkeep.round()
    await vi.runAllTimersAsync()
  }
  expect(retry).toHaveBeenCalledTimes(6)
  for (failing of [false, true]) await upkeep.round()
  await vi.advanceTimersByTimeAsync(500)
  expect(retry).toHaveBeenCalledTimes(7)
})

it('makes no keys for a client that takes no part, and refuses it encrypted conversations', async () => {
  const request = vi.fn()
  const secrets = {
    write: async () => undefined,
    under: async () => new Map(),
    read: async () => undefined,
  }
  const state = () => ({ me: { id: 'bot' }, users: {}, channels: {} })
  const keyring = new Keyring({ keyless: true, secrets, request, state, changed: () => undefined })
  keyring.sync()
  await keyring.settled()
  expect([keyring.view.device.state, keyring.hasKeys('bot')]).toEqual(['unavailable', false])
  const sending = keyring.mark('secret', 0).send({ kind: 'typing', text: 'hi' }, request)
  await expect(sending).rejects.toMatchObject({ code: 'encryption_required' })
  expect(request).not.toHaveBeenCalled()
})
