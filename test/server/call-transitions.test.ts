import fc from 'fast-check'
import { expect, it } from 'vitest'
import { ParlorError } from '../../protocol/errors'
import { deadlineOf, type Call, type Happening, type Side } from '../../server/features/calls/call'
import { advance } from '../../server/features/calls/transitions'

const sides: Side[] = ['ada', 'bo'].flatMap((userId) =>
  ['desk 1', 'desk 2', 'phone 1'].map((name) => ({
    userId,
    deviceId: `${userId} ${name.slice(0, -2)}`,
    socketId: `${userId} ${name}`,
    via: { host: 'localhost', port: 1 },
  })),
)

const happening: fc.Arbitrary<Happening> = fc
  .tuple(fc.constantFrom(...sides), fc.boolean(), fc.boolean())
  .chain(([by, flag, wentOffline]) =>
    fc.constantFrom<Happening[]>(
      { kind: 'accept', by },
      { kind: 'accept', by },
      { kind: 'reject', by, busy: flag },
      { kind: 'end', by, failed: flag },
      { kind: 'signal', by, data: 'x' },
      { kind: 'resume', by },
      { kind: 'left', ...by, graceMs: flag ? 8 : 0, wentOffline },
      { kind: 'time' },
    ),
  )

it('answers once, tells both sides of the end, and lets no bystander touch a live call', () => {
  const story = fc.array(fc.tuple(happening, fc.nat(6)), { maxLength: 30, size: 'max' })
  const property = fc.property(story, (steps) => {
    const callee = { userId: 'bo' }
    let call: Call = {
      state: 'ringing',
      id: 'c',
      caller: sides[0]!,
      callerName: 'Ada',
      callee,
      until: 30,
    }
    let now = 0
    for (const [next, wait] of steps) {
      if (call.state === 'ended') return
      const before = call
      const copy = structuredClone(before)
      now += wait
      let outcome
      try {
        outcome = advance(before, next, now)
      } catch (error) {
        expect(error).toBeInstanceOf(ParlorError)
        continue
      }
      expect(before).toEqual(copy)
      call = outcome.call
      const told = (type: string) => outcome.notices.filter(({ event }) => event.type === type)

      const answered = before.state === 'ringing' && call.state === 'connected'
      expect(told('call.accepted')).toHaveLength(answered ? 2 : 0)
      if (next.kind === 'time') expect(call.state === 'ended').toBe(now >= deadlineOf(before))
      if (call.state === 'ended') {
        expect(told('call.ended')).toMatchObject([{ to: { userId: 'ada' } }, { to: callee }])
        expect(call.durationMs).toBe(before.state === 'ringing' ? null : now - before.since)
      }
      if (before.state === 'ringing') expect(told('call.signal')).toEqual([])
      else if ('by' in next) {
        expect(call.state).not.toBe('ringing')
        const parties = [before.caller, before.callee]
        if (!parties.some(({ deviceId }) => deviceId === next.by.deviceId)) {
          expect(outcome).toEqual({ call: before, notices: [] })
        }
        for (const { to } of told('call.signal')) {
          expect(parties.map(({ socketId }) => socketId).sort()).toEqual(
            [next.by.socketId, 'socketId' in to && to.socketId].sort(),
          )
        }
      }
    }
  })
  fc.assert(property, { seed: 7275, numRuns: 1000 })
})
