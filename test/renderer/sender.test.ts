import { describe, expect, it, vi } from 'vitest'
import { createSender } from '../../renderer/composer/sender'

describe('sending from the composer', () => {
  it('keeps the order when an earlier message takes longer', async () => {
    const stored: string[] = []
    const send = createSender(async (text) => {
      await new Promise((resolve) => setTimeout(resolve, text === 'one' ? 20 : 0))
      stored.push(text)
    }, vi.fn())
    for (const text of ['one', 'two', 'three']) send(text)
    await vi.waitFor(() => expect(stored).toEqual(['one', 'two', 'three']))
  })

  it('gives back a text that failed with those behind it, and then works again', async () => {
    const full = new Error('The disk is full.')
    const deliver = vi.fn().mockResolvedValueOnce(undefined).mockRejectedValueOnce(full)
    const giveBack = vi.fn()
    const send = createSender(deliver, giveBack)
    for (const text of ['one', 'two', 'three']) send(text)
    await vi.waitFor(() => expect(giveBack).toHaveBeenCalledWith(['two', 'three'], full))
    send('four')
    expect(deliver.mock.calls.flat()).toEqual(['one', 'two', 'four'])
  })
})
