import fc from 'fast-check'
import { expect, it } from 'vitest'
import { categoryStepOf, shelvesOf, spotAt, stepOf } from '../../renderer/channels/arrangement'
import { inOrder, positionsFor } from '../../server/features/categories/order'

const categories = ['work', 'play'].map((id) => ({ id, name: id }))
const channel = (id, more = {}) => ({
  id,
  name: id,
  kind: 'public',
  voice: false,
  permanent: false,
  ...more,
})
const shelve = (all) =>
  shelvesOf({ categories, channels: Object.fromEntries(all.map((one) => [one.id, one])) })
const layout = (all) => shelve(all).map(({ channels }) => channels.map(({ id }) => id))

/** Moves as the server does, with its own ordering. */
function move(all, moved, { category_id, before_id }) {
  const siblings = inOrder(
    all
      .filter((one) => one.id !== moved.id && (one.category_id ?? null) === category_id)
      .map((one) => ({ ...one, permanent: Number(one.permanent), position: one.position ?? null })),
  )
  const index = before_id ? siblings.findIndex(({ id }) => id === before_id) : siblings.length
  const positions = positionsFor(siblings, moved, index)
  return all.map((one) =>
    positions.has(one.id)
      ? { ...one, category_id: category_id ?? undefined, position: positions.get(one.id) }
      : one,
  )
}

it('lists placed channels first, then general, then by name, and voice last', () => {
  const all = [
    channel('attic', { voice: true, position: 1 }),
    channel('books'),
    channel('general', { permanent: true }),
    channel('zoo', { position: 2 }),
    channel('lost', { category_id: 'deleted' }),
    channel('chess', { category_id: 'play' }),
    channel('friends', { kind: 'group' }),
  ]
  expect(layout(all)).toEqual([['zoo', 'general', 'books', 'lost', 'attic'], [], ['chess']])
})

it('leaves a channel where it is when it is dropped on itself', () => {
  const all = ['a', 'b', 'c'].map((id) => channel(id))
  for (const index of [1, 2])
    expect(layout(move(all, all[1], spotAt(shelve(all)[0], index, all[1])))).toEqual(layout(all))
})

it('undoes any step with a step the other way, and moves nothing else', () => {
  const kinds = fc.record({
    voice: fc.boolean(),
    category_id: fc.constantFrom(undefined, 'work', 'play'),
  })
  const steps = fc.array(fc.tuple(fc.nat(), fc.constantFrom(1, -1)))
  fc.assert(
    fc.property(fc.array(kinds, { minLength: 1, maxLength: 8 }), steps, (made, taken) => {
      let all = made.map((more, index) => channel(`c${index}`, more))
      all[0] = channel('general', { permanent: true })
      for (const [pick, by] of taken) {
        const moved = all[pick % all.length]
        const spot = stepOf(shelve(all), moved, by)
        if (!spot) continue
        const after = move(all, moved, spot)
        const others = (list) => layout(list.filter(({ id }) => id !== moved.id))
        expect(layout(after)).not.toEqual(layout(all))
        expect(others(after)).toEqual(others(all))
        expect(layout(move(after, moved, stepOf(shelve(after), moved, -by)))).toEqual(layout(all))
        all = after
      }
    }),
    { seed: 6, numRuns: 200 },
  )
})

it('steps a category no further than either end', () => {
  expect(categoryStepOf(categories, 'work', -1)).toBeNull()
  expect(categoryStepOf(categories, 'work', 1)).toEqual({ before_id: null })
  expect(categoryStepOf(categories, 'play', -1)).toEqual({ before_id: 'work' })
  expect(categoryStepOf(categories, 'play', 1)).toBeNull()
})
