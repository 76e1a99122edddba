import { expect, it } from 'vitest'
import { measure } from './history'

it('measures real answers, here on small histories', async () => {
  const figures = await measure(() => undefined, { sizes: [200, 1000], rounds: 5 })
  for (const task of ['open', 'page', 'search']) expect(figures[`${task}_ratio`]).toBeGreaterThan(0)
})
