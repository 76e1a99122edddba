import { expect, it } from 'vitest'
import { simulate } from './encryption/simulation'

it('lets every entitled device read everything, and no other anything', async () => {
  const figures = await simulate({ steps: 120, seed: 1 }, () => undefined)
  // No kind of step, and neither side of the verdict, may pass for want of an occasion.
  const { waiting_from_earlier_stay, ...counts } = figures
  expect(Object.keys(counts).filter((name) => counts[name] === 0)).toEqual([])
  expect(waiting_from_earlier_stay).toBe(0)
}, 300_000)
