import fc from 'fast-check'
import { expect, it } from 'vitest'
import {
  askable,
  FILTERS,
  finishFilter,
  openFilter,
  startFilter,
} from '../../renderer/search/filters'

it('finds only a filter that is still being typed', () => {
  expect(openFilter('tea FROM:"Mary L')).toEqual({ filter: 'from', typed: 'Mary L', at: 4 })
  expect(openFilter('in:#gar')).toEqual({ filter: 'in', typed: 'gar', at: 0 })
  for (const done of ['from:ann ', 'from:"Mary Lou"', 'login:']) expect(openFilter(done)).toBeNull()
})

it('adds a filter to any query, and asks nothing new until it has a value', () => {
  fc.assert(
    fc.property(fc.string(), fc.constantFrom(...FILTERS), (query, filter) => {
      const started = startFilter(query, filter)
      expect(askable(started)).toBe(askable(query))
      expect(finishFilter(started, 'Mary Lou')).toBe(`${started}"Mary Lou" `)
    }),
    { seed: 1 },
  )
})
