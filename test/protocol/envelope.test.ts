import fc from 'fast-check'
import { expect, it } from 'vitest'
import { decodeRequest, decodeServerFrame, nestsDeeperThan } from '../../protocol/envelope'

const depthOf = (value) =>
  typeof value === 'object' && value !== null
    ? 1 + Math.max(0, ...Object.values(value).map(depthOf))
    : 0

it('measures nesting as the parsed value has it, whatever the strings hold', () => {
  const tricky = fc.string({ unit: fc.constantFrom('{', '[', ']', '}', '"', '\\', 'a') })
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 8 }), tricky, fc.nat(9), (inner, key, limit) => {
      const value = { [key]: [key, inner] }
      return nestsDeeperThan(JSON.stringify(value), limit) === depthOf(value) > limit
    }),
    { seed: 3, numRuns: 1000 },
  )
})

it('takes 32 levels and refuses 33', () => {
  const frame = (depth) =>
    `{"type":"ping","payload":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`
  expect(decodeRequest(frame(32)).type).toBe('ping')
  expect(() => decodeRequest(frame(33))).toThrow(/at most 32 levels/)
})

it('never repeats a broken frame in its error', () => {
  expect(() => decodeRequest('{"password": hunter2}')).toThrow(/^The frame is not valid JSON\.$/)
})

it('reads one envelope or several from a server, and ignores unknown fields', () => {
  expect(decodeServerFrame('{"type":"a","novel":1}')).toEqual([{ type: 'a' }])
  expect(decodeServerFrame('[{"type":"a"},{"type":"b"}]')).toEqual([{ type: 'a' }, { type: 'b' }])
})
