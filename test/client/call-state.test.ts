import fc from 'fast-check'
import { expect, it } from 'vitest'
import { followCall } from '../../client/call-state'

const call_id = fc.constantFrom('one', 'two')
const peer = fc.constantFrom('bo', 'cy')
const event = fc.oneof(
  fc.record({
    type: fc.constant('call.ringing'),
    payload: fc.record({ call_id, from: fc.record({ id: peer }) }),
  }),
  fc.record({ type: fc.constant('call.accepted'), payload: fc.record({ call_id, peer_id: peer }) }),
  fc.record({
    type: fc.constant('call.ended'),
    payload: fc.record({ call_id, reason: fc.constantFrom('timeout', 'hangup') }),
  }),
)
const start = fc.constantFrom(
  { state: 'idle' },
  { state: 'outgoing', call_id: null, peer_id: 'bo' },
  { state: 'outgoing', call_id: 'one', peer_id: 'bo' },
)

it('lets no event of another call disturb this one, and never connects a call that did not ring', () => {
  fc.assert(
    fc.property(start, fc.array(event), (call, events) => {
      for (const one of events) {
        const next = followCall(call, one, 0)
        if (call.call_id && call.call_id !== one.payload.call_id) expect(next).toBe(call)
        if (next.state === 'connected') expect(call.state).toMatch(/outgoing|incoming|connected/)
        if (one.type === 'call.ended' && one.payload.call_id === call.call_id) {
          expect(next).toMatchObject({ state: 'ended', was: call.state })
        }
        call = next
      }
    }),
    { seed: 5, numRuns: 1000 },
  )
})
