import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { firstSeq, HELD, lastSeq, PAGE } from '../../renderer/timeline/history'
import { usePaging } from '../../renderer/timeline/paging'
import { span } from './messages'

function conversation(length: number) {
  const world = { length, following: true, online: true, fetches: 0 }
  const paging = usePaging({
    newest: () => world.length,
    following: () => world.following,
    fetch: async (before, limit) => {
      world.fetches++
      if (!world.online) return { messages: [], complete: false }
      const to = Math.min((before ?? Infinity) - 1, world.length)
      return { messages: span(Math.max(1, to - limit + 1), to), complete: true }
    },
  })
  const held = () => [firstSeq(paging.messages.value), lastSeq(paging.messages.value)]
  return { world, paging, held }
}

describe('paging through a conversation', () => {
  it('reaches the very first message, and comes back, without holding them all', async () => {
    const { paging, held } = conversation(1000)
    await paging.load('latest')
    while (paging.hasOlder.value) await paging.load('older')
    expect(held()).toEqual([1, HELD])
    while (paging.hasNewer.value) await paging.load('newer')
    expect(held()).toEqual([1000 - HELD + 1, 1000])
  })

  it('fetches what lies in a gap instead of showing a push beyond it', async () => {
    const { world, paging, held } = conversation(10)
    await paging.load('latest')
    world.length = 15
    paging.receive(span(14, 15))
    expect(held()).toEqual([1, 10])
    await paging.load('newer')
    expect(held()).toEqual([1, 15])
  })

  it('asks once while offline, and again when back', async () => {
    const { world, paging, held } = conversation(100)
    await paging.load('latest')
    Object.assign(world, { online: false, following: false, fetches: 0 })
    await paging.load('older')
    await paging.load('older')
    expect(world.fetches).toBe(1)
    expect(paging.stalled.value.older).toMatch(/once the server can be reached/)

    world.online = true
    paging.resume()
    await paging.load('older')
    expect(held()).toEqual([1, 100])
  })

  it('drops a page that was asked for before the history was reset', async () => {
    const { world, paging, held } = conversation(500)
    const stale = paging.load('latest')
    world.length = 3
    paging.reset()
    await stale
    await vi.waitFor(() => expect(held()).toEqual([1, 3]))
  })

  it('holds a bounded run without gaps or repeats, whatever happens', async () => {
    const happening = fc.oneof(
      fc.constantFrom('latest' as const, 'older' as const, 'newer' as const),
      fc.record({ written: fc.nat(3 * PAGE), pushed: fc.nat(3 * PAGE), following: fc.boolean() }),
    )
    await fc.assert(
      fc.asyncProperty(
        fc.nat(900),
        fc.array(happening, { maxLength: 30, size: 'max' }),
        async (length, story) => {
          const { world, paging } = conversation(length)
          await paging.load('latest')
          for (const next of story) {
            if (typeof next === 'string') await paging.load(next)
            else {
              world.length += next.written
              world.following = next.following
              paging.receive(span(Math.max(1, world.length - next.pushed + 1), world.length))
            }
            const run = paging.messages.value
            expect(run.length).toBeLessThanOrEqual(HELD)
            expect(run.every(({ seq }, index) => seq === firstSeq(run) + index)).toBe(true)
          }
          await paging.load('latest')
          expect(lastSeq(paging.messages.value)).toBe(world.length)
        },
      ),
      { seed: 7 },
    )
  })
})
