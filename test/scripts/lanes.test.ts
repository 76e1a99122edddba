import fc from 'fast-check'
import { expect, it } from 'vitest'
import { lanesFor } from '../../scripts/testing/lanes'

const spec = (path: string, length: number, title = 'a story') => ({
  path,
  source: `import 'it'\ntest('${title}', () => {${' '.repeat(length)}})\n`,
})
const filesOf = (lanes) => lanes.slice(1).map(({ selection }) => selection.slice(2))

it('gives the real-time tests one lane, and each file’s other tests exactly one', () => {
  const lengths = fc.array(fc.nat(500), { minLength: 1, maxLength: 30 })
  fc.assert(
    fc.property(lengths, fc.integer({ min: 1, max: 16 }), (sizes, cores) => {
      const specs = sizes.map((size, index) => spec(`${index}.spec.ts`, size))
      const lanes = lanesFor(specs, cores)
      expect(lanes[0].selection).toEqual(['--grep', '@realtime'])
      for (const { selection } of lanes.slice(1)) {
        // With no file named, Playwright would run them all.
        expect(selection.slice(0, 3)).toEqual(['--grep-invert', '@realtime', expect.any(String)])
      }
      expect(filesOf(lanes).flat().sort()).toEqual(specs.map(({ path }) => path).sort())
    }),
    { seed: 1 },
  )
})

it('evens out the lanes by the length of the tests that they will run', () => {
  const specs = [
    spec('short', 1000),
    spec('call', 9000, 'a call @realtime'),
    spec('long', 4000),
    spec('middling', 2000),
  ]
  expect(filesOf(lanesFor(specs, 2))).toEqual([['long'], ['middling', 'short', 'call']])
})
