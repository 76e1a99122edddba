import { afterEach, describe, expect, it, vi } from 'vitest'
import { effectScope, ref } from 'vue'
import { DEFAULT_ROLES } from '../../protocol/text/default-roles'
import { barrierOf, mayAdd } from '../../renderer/composer/barrier'
import { useCountdown } from '../../renderer/composer/countdown'
import { isFolded } from '../../renderer/messages/blocked'
import { message, NOON } from './messages'

const general = { id: 'general', kind: 'public', created_by: null, member_ids: ['ada', 'bo'] }
const direct = { ...general, id: 'direct', kind: 'dm' }
const silence = { kind: 'silenced', reason: 'Spam', until: NOON + 1000 }

function bo(me = {}, more = {}) {
  return {
    me: { id: 'bo', role: 'member', ...me },
    roles: DEFAULT_ROLES,
    users: { ada: { id: 'ada' } },
    channels: { general, direct },
    status: { state: 'online' },
    ...more,
  }
}

const offline = (code) => ({ status: { state: 'offline', failure: { code } } })

describe('what keeps someone from writing', () => {
  it.each([
    ['nothing', bo(), general, undefined],
    ['being offline', bo({}, offline('offline')), general, undefined],
    ['a ban, before a silence', bo({ sanction: silence }, offline('banned')), general, 'banned'],
    ['a silence', bo({ sanction: silence }), { ...general, read_only: true }, 'silenced'],
    ['a read-only channel', bo(), { ...general, read_only: true }, 'read_only'],
    ['the same, for an admin', bo({ role: 'admin' }), { ...general, read_only: true }, undefined],
    [
      'an override',
      bo(),
      { ...general, overrides: { member: { allow: [], deny: ['send'] } } },
      'forbidden',
    ],
    ['a block', bo({ blocked_ids: ['ada'] }), direct, 'blocked'],
    ['a block, in a channel', bo({ blocked_ids: ['ada'] }), general, undefined],
    [
      'a deleted partner',
      bo({ blocked_ids: ['ada'] }, { users: { ada: { deleted: true } } }),
      direct,
      'deleted',
    ],
  ])('with %s', (_name, account, channel, kind) => {
    expect(barrierOf(account, channel, NOON)?.kind).toBe(kind)
  })

  it('ends a silence by the clock, unless it is for good', () => {
    expect(barrierOf(bo({ sanction: silence }), general, silence.until)).toBeNull()
    const sanction = { ...silence, until: null }
    expect(barrierOf(bo({ sanction }), general, NOON * 2)).toEqual({ kind: 'silenced', sanction })
  })

  it('leaves reactions in a read-only channel, but not with someone blocked', () => {
    expect(mayAdd(bo(), 'react', { ...general, read_only: true })).toBe(true)
    expect(mayAdd(bo({ blocked_ids: ['ada'] }), 'react', direct)).toBe(false)
  })
})

it('folds what a blocked person says in shared channels only', () => {
  const account = bo({ blocked_ids: ['ada'] })
  expect(isFolded(account, message(1))).toBe(true)
  expect(isFolded(account, message(1, { author_id: 'cy' }))).toBe(false)
  expect(isFolded(account, message(1, { channel_id: 'direct' }))).toBe(false)
  expect(isFolded(account, message(1, { deleted: true }))).toBe(false)
})

describe('a countdown', () => {
  afterEach(() => vi.useRealTimers())

  it('ends on the moment, then rests, and starts again for a new one', () => {
    vi.useFakeTimers({ now: NOON })
    const until = ref(NOON + 2500)
    const scope = effectScope()
    const left = scope.run(() => useCountdown(() => until.value))
    vi.advanceTimersByTime(2499)
    expect(left.value).toBe(1000)
    vi.advanceTimersByTime(1)
    expect([left.value, vi.getTimerCount()]).toEqual([0, 0])
    until.value += 5000
    expect(left.value).toBe(5000)
    scope.stop()
    expect(vi.getTimerCount()).toBe(0)
  })
})
