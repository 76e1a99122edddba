import { expect, it } from 'vitest'
import { whyUnavailable } from '../support/system'
import { configure, measure } from './fanout/run'

it.skipIf(whyUnavailable('linux'))(
  'counts every delivery and catch-up, here of a few',
  async () => {
    const plan = { sockets: 5, seconds: 0.1, crowd: 20, only: ['parlor', 'socketio', 'crowd'] }
    const figures = await measure(plan, () => undefined)
    expect(figures).toMatchObject({ parlor_20_lost: 0, parlor_500_lost: 0, socketio_500_lost: 0 })
    expect(figures).toMatchObject({ reconnect_behind: 0, reconnect_online: 20 })
    expect(figures.parlor_500_p99_ms).toBeGreaterThan(0)
  },
)

it('refuses options that it does not know', () => {
  for (const option of ['--sockets=0', '--only=other', '--fast'])
    expect(configure([option])).toBeNull()
})
