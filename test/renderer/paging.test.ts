import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import type { Message } from '../../protocol/messages'
import { HELD, isShown, PAGE } from '../../renderer/timeline/history'
import { usePaging } from '../../renderer/timeline/paging'
import { message, span } from './messages'

const THREAD = { id: 'm1', seq: 1 }

function conversation(log: Message[], thread?: typeof THREAD) {
  const world = { log, reader: Infinity, online: true, fetches: 0 }
  const belongs = (one: Message) => one.in_thread?.id === thread?.id
  const paging = usePaging({
    belongs,
    oldest: (thread?.seq ?? 0) + 1,
    newest: () => world.log.length,
    reader: () => world.reader,
    fetch: async (before, limit) => {
      world.fetches++
      if (!world.online) return { messages: [], complete: false }
      const earlier = world.log.slice(0, before - 1).filter((one) => !thread || belongs(one))
      return { messages: earlier.slice(-limit), complete: true }
    },
  })
  const shown = () => paging.run.value.messages.filter(isShown).map(({ seq }) => seq)
  const held = () => [shown()[0], shown().at(-1)]
  const page = (direction: 'older' | 'newer') => {
    world.reader = direction === 'older' ? paging.run.value.from : paging.run.value.to
    return paging.load(direction)
  }
  return { world, paging, belongs, shown, held, page }
}

describe('paging through a conversation', () => {
  it('reaches the very first message, and comes back, without holding them all', async () => {
    const { paging, held, page } = conversation(span(1, 1000))
    await paging.open()
    while (paging.hasOlder.value) await page('older')
    expect(held()).toEqual([1, HELD])
    while (paging.hasNewer.value) await page('newer')
    expect(held()).toEqual([1000 - HELD + 1, 1000])
  })

  it.each([{ in_thread: THREAD }, { deleted: true as const }])(
    'keeps what can be read while it crosses pages of %o',
    async (hidden) => {
      const between = span(2, 1500).map((one) => ({ ...one, ...hidden }))
      const { paging, shown, page } = conversation([message(1), ...between, message(1501)])
      await paging.open()
      while (paging.hasOlder.value) await page('older')
      expect(shown()).toEqual([1, 1501])
    },
  )

  it('opens a thread at a reply, and finds the next ones however far away they are', async () => {
    const inThread = (seq: number) => seq === 5 || seq > 9000
    const log = span(1, 9250).map((one) =>
      inThread(one.seq) ? { ...one, in_thread: THREAD } : one,
    )
    const { world, paging, shown, page } = conversation(log, THREAD)
    await paging.open(5)
    while (paging.hasNewer.value) await page('newer')
    expect(shown()).toEqual(log.map(({ seq }) => seq).filter(inThread))
    expect(world.fetches).toBeLessThan(12)
  })

  it('fetches what lies in a gap instead of showing a push beyond it', async () => {
    const { world, paging, held } = conversation(span(1, 10))
    await paging.open()
    world.log = span(1, 15)
    paging.receive(span(14, 15))
    expect(held()).toEqual([1, 10])
    await paging.load('newer')
    expect(held()).toEqual([1, 15])
  })

  it('keeps the higher revision, even if it overtook the page that holds the lower', async () => {
    const { paging, shown } = conversation(span(1, 3))
    const opening = paging.open()
    paging.receive([message(2, { revision: 5, deleted: true })])
    await opening
    paging.receive([message(2, { revision: 4 })])
    expect(shown()).toEqual([1, 3])
  })

  it('asks once while offline, and says why there is no more', async () => {
    const { world, paging } = conversation(span(1, 300))
    await paging.open()
    Object.assign(world, { online: false, fetches: 0 })
    await paging.load('older')
    await paging.load('older')
    expect(world.fetches).toBe(1)
    expect(paging.stalled.value.older).toMatch(/once the server can be reached/)

    world.online = true
    await paging.open(201)
    expect(paging.stalled.value.older).toBeUndefined()
  })

  it('drops a page that was asked for before the history was reset', async () => {
    const { world, paging, held } = conversation(span(1, 500))
    const stale = paging.open()
    world.log = span(1, 3)
    expect(await Promise.all([stale, paging.open()])).toEqual([false, true])
    expect(held()).toEqual([1, 3])
  })

  it('holds all of a bounded stretch and nothing else, whatever happens', async () => {
    const happening = fc.oneof(
      fc.constantFrom('older' as const, 'newer' as const),
      fc.integer({ min: 1, max: 3000 }),
      fc.record({
        written: fc.nat(3 * PAGE),
        pushed: fc.nat(3 * PAGE),
        kind: fc.constantFrom({}, { in_thread: THREAD }, { deleted: true as const }),
      }),
    )
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(undefined, THREAD),
        fc.array(happening, { maxLength: 30, size: 'max' }),
        async (thread, story) => {
          const { world, paging, belongs, shown, page } = conversation([message(1)], thread)
          await paging.open()
          for (const next of story) {
            if (typeof next === 'string') await page(next)
            else if (typeof next === 'number') await paging.open(next)
            else {
              const written = span(world.log.length + 1, world.log.length + next.written)
              world.log = [...world.log, ...written.map((one) => ({ ...one, ...next.kind }))]
              paging.receive(world.log.slice(Math.max(0, world.log.length - next.pushed)))
            }
            const { messages, from, to } = paging.run.value
            const expected = world.log
              .slice(from - 1, to)
              .filter(belongs)
              .filter(isShown)
            expect(messages.length).toBeLessThanOrEqual(HELD)
            expect(shown().join()).toBe(expected.map(({ seq }) => seq).join())
          }
        },
      ),
      { seed: 7 },
    )
  })
})
