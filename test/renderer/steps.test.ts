import { describe, expect, it } from 'vitest'
import type { Doorway } from '../../client/bridge-join'
import { firstStep } from '../../renderer/join/steps'

function doorway(
  ticket: Doorway['ticket'],
  joining: 'invite' | 'open',
  known: Doorway['known'] = null,
): Doorway {
  return {
    address: 'example.org:7275',
    server: { id: 's', name: 'Club', joining, mail: false, version: '1', limits: {} },
    ticket,
    known,
  }
}

const invite = { kind: 'invite', role: 'member', invited_by: 'Ada' } as const
const dead = { kind: 'dead_invite', message: 'Expired.' } as const
const known = { account_id: 'a', username: 'Bo', signed_in: true, certificate_changed: false }

describe('arriving at a server', () => {
  it.each([
    ['an invite', doorway(invite, 'invite'), 'register'],
    ['a bare address of an open server', doorway({ kind: 'none' }, 'open'), 'register'],
    ['a bare address of a closed server', doorway({ kind: 'none' }, 'invite'), 'login'],
    ['a dead invite', doorway(dead, 'invite'), 'dead_invite'],
    ['a dead invite to an open server', doorway(dead, 'open'), 'register'],
    ['an invite while signed in', doorway(invite, 'invite', known), 'known'],
    [
      'an invite while signed out',
      doorway(invite, 'invite', { ...known, signed_in: false }),
      'login',
    ],
    ['a guest invite', doorway({ ...invite, role: 'guest' }, 'invite'), 'guest'],
    ['an audience invite', doorway({ ...invite, role: 'audience' }, 'open'), 'entering'],
    [
      'an audience invite while signed in',
      doorway({ ...invite, role: 'audience' }, 'open', known),
      'known',
    ],
    ['a token while signed in', doorway({ kind: 'token' }, 'invite', known), 'known'],
    ['a token', doorway({ kind: 'token' }, 'invite'), 'entering'],
    [
      'nothing, as a guest who signed out',
      doorway({ kind: 'none' }, 'invite', { ...known, signed_in: false, guest: true }),
      'guest',
    ],
    ['a reset link while signed in', doorway({ kind: 'reset' }, 'invite', known), 'reset'],
  ])('with %s', (_, reached, step) => {
    expect(firstStep(reached)).toBe(step)
  })

  it('asks for no password before a changed certificate is trusted', () => {
    const changed = { ...known, certificate_changed: true }
    expect(firstStep(doorway({ kind: 'reset' }, 'invite', changed))).toBe('certificate')
    expect(firstStep(doorway(invite, 'invite', changed))).toBe('certificate')
    expect(firstStep(doorway(invite, 'invite', changed), true)).toBe('login')
  })
})
