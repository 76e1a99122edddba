import fc from 'fast-check'
import { expect, it } from 'vitest'
import { inOrder, positionsFor } from '../../server/features/categories/order'

function follow(moves: (readonly [from: number, to: number])[]) {
  let rows = [...'abcde'].map((id) => ({
    id,
    name: id,
    permanent: 0 as const,
    position: null as number | null,
  }))
  for (const [from, to] of moves) {
    const siblings = rows.filter((_, index) => index !== from)
    const wanted = [...siblings.slice(0, to), rows[from]!, ...siblings.slice(to)]
    const positions = positionsFor(siblings, rows[from]!, to)
    rows = inOrder(rows.map((row) => ({ ...row, position: positions.get(row.id) ?? row.position })))
    expect(rows.map(({ id }) => id)).toEqual(wanted.map(({ id }) => id))
  }
}

it('puts a channel where it was asked, and leaves the others in their order', () => {
  const moves = fc.array(fc.tuple(fc.nat(4), fc.nat(4)), { maxLength: 20 })
  fc.assert(fc.property(moves, follow), { seed: 6 })
})

it('makes room when a gap cannot be halved any more', () => {
  follow([[0, 4], ...Array.from({ length: 200 }, () => [2, 1] as const)])
})
