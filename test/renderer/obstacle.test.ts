import { expect, it } from 'vitest'
import { browserObstacle } from '../../renderer/invites/obstacle'

it.each([
  ['parlor://127.0.0.1:7275/join/a?plain=1', 'loopback'],
  ['parlor://[::1]:7275/join/a?pin=x', 'loopback'],
  ['parlor://192.168.1.20:7275/join/a?pin=x', 'certificate'],
  ['parlor://localhost.example.org/join/a', null],
])('tells what stands between a browser and %s', (link, obstacle) => {
  expect(browserObstacle(link)).toBe(obstacle)
})
