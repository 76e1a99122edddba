import fc from 'fast-check'
import { expect, it } from 'vitest'
import { DEFAULT_ROLES } from '../../protocol/text/default-roles'
import {
  CHANNEL_PERMISSIONS,
  may,
  outranks,
  PERMISSIONS,
  rankOf,
  type Person,
  type Place,
} from '../../protocol/text/permissions'

const TEMPLATES = [
  ...DEFAULT_ROLES,
  { ...DEFAULT_ROLES[2]!, id: 'low', rank: 5 },
  { ...DEFAULT_ROLES[2]!, id: 'high', rank: 500 },
]
const GIVEN = ['moderator', 'low', 'high']

const roles = fc.tuple(
  ...TEMPLATES.map((role) =>
    fc.subarray([...PERMISSIONS]).map((permissions) => ({ ...role, permissions })),
  ),
)
const person: fc.Arbitrary<Person> = fc.record({
  id: fc.constantFrom('a', 'b'),
  role: fc.constantFrom('owner', 'admin', 'member', 'member', 'guest'),
  role_ids: fc.subarray(GIVEN),
})
const some = fc.subarray([...CHANNEL_PERMISSIONS])
const place: fc.Arbitrary<Place> = fc.record({
  id: fc.constant('here'),
  kind: fc.constantFrom('public', 'public', 'private', 'group', 'dm'),
  permanent: fc.constant(false),
  created_by: fc.constantFrom('a', 'b', null),
  min_rank: fc.constantFrom(0, 0, 5, 10, 50, 600),
  read_only: fc.constantFrom(true as const, undefined),
  overrides: fc.dictionary(
    fc.constantFrom(...TEMPLATES.map(({ id }) => id)),
    fc.record({ allow: some, deny: some }),
  ),
})
const world = fc.record({ roles, person, other: person, place })

type World = typeof world extends fc.Arbitrary<infer Value> ? Value : never

const always = (check: (world: World) => void) => () =>
  fc.assert(fc.property(world, check), { seed: 6, numRuns: 200 })
const granted = ({ roles, person, place }: Omit<World, 'place'> & { place?: Place }) =>
  PERMISSIONS.filter((permission) => may(roles, person, permission, place))

it(
  'leaves the banned nothing, and the silenced what they had of reading and listening',
  always((now) => {
    const under = (kind: 'banned' | 'silenced') =>
      granted({ ...now, person: { ...now.person, sanction: { kind, reason: '', until: null } } })
    expect(under('banned')).toEqual([])
    expect(under('silenced')).toEqual(
      granted(now).filter((one) =>
        ['view', 'join_voice', 'subscribe', 'use_database'].includes(one),
      ),
    )
  }),
)

it(
  'lets an audience vote and ask in its one channel, whatever roles it holds',
  always((now) => {
    const confined = (confined_to: string) => ({ ...now, person: { ...now.person, confined_to } })
    expect(granted(confined('here'))).toEqual(['vote', 'ask'])
    expect(granted(confined('elsewhere'))).toEqual([])
    expect(granted({ ...confined('here'), place: undefined })).toEqual([])
  }),
)

it(
  'allows nothing in a channel that is out of sight, and keeps general in sight',
  always((now) => {
    if (!granted(now).includes('view')) expect(granted(now)).toEqual([])
    expect(granted({ ...now, place: { ...now.place, permanent: true } })).toContain('view')
  }),
)

it(
  'hides a channel below its minimum rank from all who could not lift that',
  always((now) => {
    const { roles, person, place } = now
    const below =
      ['public', 'private'].includes(place.kind) && rankOf(roles, person) < place.min_rank!
    if (below) expect(may(roles, person, 'view', place)).toBe(may(roles, person, 'manage_channels'))
  }),
)

it(
  'decides sight by roles alone, whoever made the channel',
  always(({ roles, person, place }) => {
    expect(may(roles, { ...person, id: '' }, 'view', place)).toBe(may(roles, person, 'view', place))
  }),
)

it(
  'takes nothing away with a further role, unless an override denies it',
  always((now) => {
    const before = { ...now, place: { ...now.place, overrides: {} } }
    const after = { ...before, person: { ...now.person, role_ids: GIVEN } }
    expect(granted(after)).toEqual(expect.arrayContaining(granted(before)))
  }),
)

it(
  'heeds neither the order of roles nor the overrides of those that one lacks',
  always((now) => {
    const { role, role_ids } = now.person
    const held = [role === 'guest' ? 'guest' : 'member', role, ...role_ids!]
    const own = Object.entries(now.place.overrides!).filter(([id]) => held.includes(id))
    const place = { ...now.place, overrides: Object.fromEntries(own) }
    expect(granted({ ...now, place, roles: [...now.roles].reverse() as World['roles'] })).toEqual(
      granted(now),
    )
  }),
)

it(
  'gives the owner everything, but nobody power over a direct conversation',
  always((now) => {
    const owner = { ...now, person: { ...now.person, role: 'owner' as const } }
    if (now.place.kind !== 'dm') return void expect(granted(owner)).toEqual(PERMISSIONS)
    for (const one of [now, owner]) expect(granted(one)).not.toContain('manage_messages')
  }),
)

it(
  'never has two people outrank each other, or anyone a higher rank',
  always(({ roles, person, other, place }) => {
    if (!outranks(roles, person, other, place)) return
    expect(outranks(roles, other, person, place)).toBe(false)
    expect(rankOf(roles, person)).toBeGreaterThanOrEqual(rankOf(roles, other))
  }),
)

it('lets the highest role’s override stand, but no lower one disarm a moderator', () => {
  const moderator: Person = { id: 'a', role: 'member', role_ids: ['moderator'] }
  const member = { allow: [], deny: ['send', 'manage_messages'] }
  const inChannel = (overrides: Place['overrides']) =>
    (['send', 'manage_messages'] as const).map((permission) =>
      may(DEFAULT_ROLES, moderator, permission, {
        id: 'c',
        kind: 'public',
        permanent: false,
        created_by: 'b',
        overrides,
      }),
    )
  expect(inChannel({ member })).toEqual([false, true])
  expect(inChannel({ member, moderator: { allow: ['send'], deny: ['manage_messages'] } })).toEqual([
    true,
    false,
  ])
})
