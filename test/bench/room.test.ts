import { expect, it } from 'vitest'
import { measureRoom } from './room'

it('carries three voices to everyone else in a room of fifty', { timeout: 60_000 }, async () => {
  const figures = await measureRoom({ seconds: 2 })
  expect(figures.room_cores).toBeGreaterThan(0)
  expect(figures.room_delivered).toBeGreaterThan(0.98)
})
