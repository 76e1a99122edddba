import { expect, it } from 'vitest'
import { DEFAULT_ROLES } from '../../protocol/text/default-roles'
import { PERMISSIONS } from '../../protocol/text/permissions'
import { inherited, withVerdict } from '../../renderer/channels/overrides'
import { rankOptions } from '../../renderer/channels/restrictions'
import { explain } from '../../renderer/roles/groups'
import { colorOf, freeRank, mayGiveRoles, obstacleTo } from '../../renderer/roles/standing'
import { readSentence } from '../../renderer/slash/sentence'

const steward = {
  id: 'steward',
  name: 'Steward',
  rank: 70,
  color: '#3b7dd8',
  permissions: ['manage_roles'],
}
const helper = { id: 'helper', name: 'Helper', rank: 20, color: '#3f9a4d', permissions: ['pin'] }
const roles = [...DEFAULT_ROLES, steward, helper].sort((a, b) => b.rank - a.rank)
const role = (id) => roles.find((one) => one.id === id)
const person = (id, role = 'member', role_ids = []) => ({ id, role, role_ids, color: null })
const as = (me) => ({ roles, me, server: { flood_protection: 'off' } })

it('explains every permission once', () => {
  const explained = explain(PERMISSIONS).flatMap((group) => group.permissions)
  expect(explained.map(({ permission }) => permission).sort()).toEqual([...PERMISSIONS].sort())
})

it('says why a role cannot be given', () => {
  const account = as(person('sam', 'member', ['steward']))
  const bo = person('bo')
  expect(obstacleTo(account, helper, bo)).toBeNull()
  expect(obstacleTo(account, steward, bo)).toBe('too_high')
  expect(obstacleTo(account, role('moderator'), bo)).toBe('holds_more')
  expect(obstacleTo(account, role('moderator'), person('mo', 'member', ['moderator']))).toBeNull()
  expect(obstacleTo(as(person('ann', 'owner')), role('admin'), person('gus', 'guest'))).toBe(
    'not_for_guests',
  )
})

it('offers roles only for a lower rank, and not on a server that knows none', () => {
  const account = as(person('ann', 'admin'))
  expect(mayGiveRoles(account, person('bo'))).toBe(true)
  expect(mayGiveRoles(account, person('cy', 'admin'))).toBe(false)
  expect(mayGiveRoles(account, { ...person('bo'), deleted: true })).toBe(false)
  expect(mayGiveRoles({ ...account, server: {} }, person('bo'))).toBe(false)
})

it('colours a name by its owner’s choice, or else by the highest role that has a colour', () => {
  const bo = person('bo', 'admin', ['helper', 'steward'])
  expect(colorOf(as(bo), bo)).toBe(steward.color)
  expect(colorOf(as(bo), { ...bo, color: '#000000' })).toBe('#000000')
})

it('suggests a free rank just above members, and below one’s own', () => {
  expect(freeRank(DEFAULT_ROLES, 1000)).toBe(30)
  expect(freeRank(roles, 1000)).toBe(15)
  expect(freeRank(roles, 10)).toBe(9)
  expect(freeRank(roles, 1)).toBeUndefined()
})

it('offers no minimum above one’s own rank, and keeps one that is set', () => {
  const ranks = (current) => rankOptions(as(person('bo')), current).map(({ value }) => value)
  expect(ranks(0)).toEqual([0, 10])
  expect(ranks(7)).toEqual([0, 7, 10])
})

it('shows what a role would inherit in a channel', () => {
  const overrides = {
    member: { allow: [], deny: ['react'] },
    helper: { allow: ['react', 'send'], deny: [] },
  }
  const channel = { id: 'news', kind: 'public', created_by: 'ann', read_only: true, overrides }
  expect(inherited(roles, role('member'), channel, 'react')).toBe(true)
  expect(inherited(roles, helper, channel, 'react')).toBe(false)
  expect(inherited(roles, helper, channel, 'send')).toBe(false)
  expect(withVerdict(overrides.helper, 'send', 'deny')).toEqual({
    allow: ['react'],
    deny: ['send'],
  })
})

it.each([
  ['', { duration_ms: null, reason: '' }],
  ['spam for 2h', { duration_ms: null, reason: 'spam for 2h' }],
  ['10m', { duration_ms: 600_000, reason: '' }],
  ['2H: shouting', { duration_ms: 7_200_000, reason: 'shouting' }],
  ['3 days cooling off', { duration_ms: 259_200_000, reason: 'cooling off' }],
  ...['10', '30s', '0m', '1.5h', '-1d', '2 months'].map((slip) => [slip, null]),
])('reads the sentence “%s”', (text, sentence) => {
  expect(readSentence(text)).toEqual(sentence)
})
