import fc from 'fast-check'
import { expect, it } from 'vitest'
import { limits as usual } from '../../protocol/limits'
import { nextDue, transition, type Held, type Letter } from '../../server/features/routing/mailbox'

const limits = {
  ...usual,
  address_window: 2,
  address_queue: 8,
  address_queue_share: 5,
  address_life_ms: 40_000,
}
const PRIORITIES = ['high', 'medium', 'low'] as const

function letter(id: number, at: number, given: any): Letter {
  const { sender = 'a', component = 'x', priority = 'medium', retries = 0, ack = false } = given
  const source = { user_id: sender, username: sender }
  const to = { kind: 'site', site: 'shed', component } as const
  const terms = { type: 't', format: 'json' as const, priority, tags: [], retries, ack }
  const heading = { id: String(id), at, source, to, ...terms }
  return { heading, json: '0', bytes: 1, recipientId: 'o', deviceId: sender, socketId: null }
}

const component = fc.constantFrom('x', 'y')
const sender = fc.constantFrom('a', 'b')
const action = <Name extends string>(name: Name, more = {}) =>
  fc.record({ name: fc.constant(name), ...more })
const posting = action('post', {
  sender,
  component,
  priority: fc.constantFrom(...PRIORITIES),
  retries: fc.nat(6),
  ack: fc.boolean(),
  room: fc.constantFrom(true, true, true, false),
})
const actions = fc.oneof(
  { weight: 12, arbitrary: posting },
  { weight: 4, arbitrary: action('wait', { ms: fc.nat(9000) }) },
  { weight: 4, arbitrary: action('answer', { back: fc.nat(6), good: fc.boolean() }) },
  { weight: 4, arbitrary: action('toggle', { component }) },
  action('bar', { sender }),
  action('release'),
)

it('ends each message exactly once, within its retries and in the order of priority', () => {
  const seen = new Set<string>()
  const story = (steps: any[]) => {
    const [present, barred] = [new Set(), new Set()]
    const flip = (set: Set<unknown>, key: string) => set.delete(key) || set.add(key)
    const isPresent = (one: any) => present.has(one.heading.to.component)
    const obstacle = (one: Letter) => (barred.has(one.deviceId) ? ('not_allowed' as const) : null)
    const place = ({ letter: { heading } }: Held) =>
      PRIORITIES.indexOf(heading.priority) * 1000 + Number(heading.id)
    const lineOf = ({ letter: one }: any) => one.deviceId + one.heading.to.component
    const ended: number[] = []
    let [box, now, posted] = [[] as Held[], 0, 0]

    const apply = (occurrence: any) => {
      const step = transition(box, occurrence, { now, limits, isPresent, obstacle })
      box = step.held
      for (const sent of step.sends) {
        const { id, retries } = sent.letter.heading
        const passed = box.filter((one) => lineOf(one) === lineOf(sent) && place(one) < place(sent))
        expect(passed.every(({ awaits }) => awaits.kind === 'answer')).toBe(true)
        expect(isPresent(sent.letter) && !obstacle(sent.letter)).toBe(true)
        expect(sent.attempts <= retries + 1 && !ended.includes(Number(id))).toBe(true)
      }
      for (const { held, ending } of step.ended) {
        ended.push(Number(held.letter.heading.id))
        seen.add(ending.state === 'failed' ? ending.cause : ending.state)
        if (ending.state !== 'failed') expect(held.sent).toBe(true)
      }
      const order = step.sends.map(place)
      expect(order).toEqual([...order].sort((a, b) => a - b))
      const lines = box.filter(({ awaits }) => awaits.kind === 'answer').map(lineOf)
      const widest = Math.max(...lines.map((line) => lines.filter((one) => one === line).length))
      expect(box.length <= limits.address_queue && widest <= limits.address_window).toBe(true)
    }

    for (const { name, ...given } of steps) {
      if (name === 'wait') now += given.ms
      if (name === 'toggle') flip(present, given.component)
      if (name === 'bar') flip(barred, given.sender)
      if (name === 'post') {
        apply({ kind: 'posted', letter: letter(posted++, now, given), room: given.room })
      } else if (name === 'answer') {
        const answer = given.good ? { state: 'acknowledged' } : { state: 'rejected', reason: '' }
        apply({ kind: 'answered', id: String(posted - 1 - given.back), answer })
      } else apply(name === 'release' ? { kind: 'released', ownerId: 'o' } : { kind: 'changed' })
    }
    while (box.length > 0) {
      expect(nextDue(box, limits)).toBeGreaterThan(now)
      now = nextDue(box, limits)
      apply({ kind: 'changed' })
    }
    expect(ended.sort((a, b) => a - b)).toEqual([...Array(posted).keys()])
  }
  const stories = fc.array(actions, { maxLength: 60, size: 'max' })
  fc.assert(fc.property(stories, story), { seed: 8, numRuns: 200 })
  expect(seen.size).toBe(9)
})

it('doubles the pause between attempts, up to the longest', () => {
  const around = { limits: usual, isPresent: () => false, obstacle: () => null }
  const posted = { kind: 'posted', letter: letter(0, 0, { retries: 8 }), room: true } as const
  let step = transition([], posted, { ...around, now: 0 })
  const times = []
  while (step.held.length > 0) {
    const now = nextDue(step.held, usual)
    times.push(now / 1000)
    step = transition(step.held, { kind: 'changed' }, { ...around, now })
  }
  expect(times).toEqual([1, 3, 7, 15, 31, 63, 123, 183])
  expect(step.ended).toMatchObject([{ held: { attempts: 9 }, ending: { cause: 'absent' } }])
})
