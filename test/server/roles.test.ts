import { expect, it } from 'vitest'
import {
  confirm,
  giveRoles,
  makeChannel,
  outcome,
  settledState,
  startCommunity,
} from '../support/community'

it('lets nobody reach a rank like their own, or hand out what they lack', async () => {
  const { ada, mo, bo, cy, gus } = await startCommunity()
  const make = async (name: string, rank: number, ...permissions: ('manage_roles' | 'ban')[]) =>
    (await ada.request('role.create', { name, rank, permissions })).role.id
  const [steward, bouncer] = [
    await make('Steward', 40, 'manage_roles'),
    await make('Bouncer', 20, 'ban'),
  ]
  expect(await outcome(bo, 'role.create', { name: 'Mine', rank: 2 })).toBe('forbidden')
  await giveRoles(ada, bo, steward)

  for (const [name, params, code] of [
    ['role.create', { name: 'Peer', rank: 40 }, 'forbidden'],
    ['role.create', { name: 'Strong', rank: 30, permissions: ['ban'] }, 'forbidden'],
    ['role.create', { name: 'BOUNCER', rank: 30 }, 'name_taken'],
    ['role.create', { name: 'Twin', rank: 20 }, 'conflict'],
    ['role.update', { role_id: steward, name: 'Chief' }, 'forbidden'],
    ['role.update', { role_id: bouncer, rank: 45 }, 'forbidden'],
    ['role.update', { role_id: 'member', permissions: ['kick'] }, 'forbidden'],
    ['role.update', { role_id: 'member', rank: 11 }, 'forbidden'],
    ['role.update', { role_id: bouncer, name: 'Door', permissions: ['ban', 'pin'] }, 'ok'],
    ['role.delete', { role_id: 'guest' }, 'forbidden'],
    ['role.delete', { role_id: 'moderator' }, 'forbidden'],
    ['user.set_roles', { user_id: cy.id, role_ids: [bouncer] }, 'forbidden'],
    ['user.set_roles', { user_id: cy.id, role_ids: [steward] }, 'forbidden'],
    ['user.set_roles', { user_id: cy.id, role_ids: ['none'] }, 'not_found'],
    ['user.set_roles', { user_id: mo.id, role_ids: [] }, 'forbidden'],
    ['user.set_roles', { user_id: bo.id, role_ids: [] }, 'forbidden'],
  ] as const) {
    expect([name, params, await outcome(bo, name, params)]).toEqual([name, params, code])
  }
  await expect(giveRoles(ada, gus, 'admin')).rejects.toThrow('A guest cannot be an admin')
  await expect(giveRoles(ada, cy, 'owner')).rejects.toThrow('not a role that can be given')
  expect((await giveRoles(ada, cy, 'admin', bouncer)).user).toMatchObject({
    role: 'admin',
    role_ids: [bouncer],
  })
  expect((await giveRoles(ada, cy)).user.role).toBe('member')
  expect((await settledState(gus)).roles.map(({ name }) => name).slice(2, 5)).toEqual([
    'Moderator',
    'Steward',
    'Door',
  ])
  const { entries } = await ada.request('audit.list', { user_id: bo.id })
  expect(entries[0]).toMatchObject({
    action: 'role.update',
    details: { role: 'Door', added: 'pin' },
  })
})

it('takes a deleted role from its holders and channels, and what it gave with it', async () => {
  const { ada, bo } = await startCommunity()
  const role_id = (await ada.request('role.create', { name: 'Crew', rank: 20 })).role.id
  const crew = await makeChannel(ada, { name: 'crew' })
  await ada.request('channel.override', { ...crew, role_id: 'member', deny: ['view'] })
  await ada.request('channel.override', { ...crew, role_id, allow: ['view'] })
  await giveRoles(ada, bo, role_id)
  await bo.request('channel.join', crew)

  expect(await outcome(ada, 'role.delete', { role_id })).toBe('confirmation_required')
  await confirm(ada)
  await ada.request('role.delete', { role_id })
  const { channels, me } = await settledState(bo)
  expect([Object.keys(channels), me.role_ids]).toEqual([[bo.general], undefined])
  const kept = (await settledState(ada)).channels[crew.channel_id]!
  expect([kept.member_ids, Object.keys(kept.overrides!)]).toEqual([[ada.id], ['member']])
})

it('hands the server over to a member in good standing, once the password was given', async () => {
  const { ada, bo, cy, gus } = await startCommunity()
  await ada.request('user.silence', { user_id: cy.id })
  for (const { id } of [ada, cy, gus]) {
    expect(await outcome(ada, 'server.transfer', { user_id: id })).toBe('invalid_request')
  }
  expect(await outcome(ada, 'server.transfer', { user_id: bo.id })).toBe('confirmation_required')
  await confirm(ada)
  const inner = await makeChannel(ada, { name: 'inner', min_rank: 1000 })
  await ada.request('server.transfer', { user_id: bo.id })
  const { users, channels } = await settledState(bo)
  expect([users[ada.id]!.role, users[bo.id]!.role]).toEqual(['admin', 'owner'])
  expect(channels).toHaveProperty(inner.channel_id)
  expect(await outcome(ada, 'server.transfer', { user_id: ada.id })).toBe('forbidden')
})

it('shows drafts, waiting questions and reports only while one moderates', async () => {
  const { ada, bo, cy, gus } = await startCommunity()
  const channel_id = ada.general
  await ada.request('channel.update', { channel_id, polls_enabled: true, questions: 'moderated' })
  const options = [{ text: 'Yes' }, { text: 'No' }]
  await ada.request('poll.create', { channel_id, question: 'Soon?', options, state: 'draft' })
  await cy.request('question.ask', { channel_id, text: 'When?' })
  await cy.request('report.create', { user_id: gus.id, reason: 'Loud' })
  const held = async () => {
    const { polls, questions, open_reports } = await settledState(bo)
    return [Object.keys(polls).length, Object.keys(questions).length, open_reports]
  }
  expect(await held()).toEqual([0, 0, 0])
  await giveRoles(ada, bo, 'moderator')
  expect(await held()).toEqual([1, 1, 1])
  await ada.request('user.silence', { user_id: bo.id })
  expect(await held()).toEqual([0, 0, 0])
  await ada.request('user.silence', { user_id: bo.id, duration_ms: 30 })
  await bo.next('account.updated', ({ me }) => me.role_ids !== undefined && !me.sanction)
  await bo.next('account.updated', ({ me }) => me.role_ids !== undefined && !me.sanction)
  expect(await held()).toEqual([1, 1, 1])
  await ada.request('channel.override', {
    channel_id,
    role_id: 'moderator',
    deny: ['manage_polls'],
  })
  expect(await held()).toEqual([0, 0, 1])
})

it('takes a permission from all members at once, but never general or a private channel', async () => {
  const { ada, bo, cy } = await startCommunity()
  await makeChannel(ada, { name: 'open' }, bo)
  const ours = await makeChannel(bo, { name: 'ours', kind: 'private' }, cy)
  await bo.request('call.request', { user_id: cy.id })
  await ada.request('role.update', { role_id: 'member', permissions: ['create_channels'] })
  expect((await cy.next('call.ended')).reason).toBe('cancelled')
  const kept = Object.values((await settledState(bo)).channels).filter(({ kind }) => kind !== 'dm')
  expect(kept.map(({ id }) => id)).toEqual([bo.general, ours.channel_id])
  expect(await outcome(bo, 'channel.create', { name: 'unseen' })).toBe('forbidden')
  await expect(bo.say('hello')).rejects.toThrow('not allowed to write')
  await settledState(ada)
})

it('arranges channels in categories, the same for everyone', async () => {
  const { ada, bo } = await startCommunity({ limits: { categories: 2 } })
  const make = async (name: string) => (await ada.request('category.create', { name })).category.id
  const [work, play] = [await make('Work'), await make('Play')]
  expect((await ada.refusal('category.create', { name: 'More' })).limit).toBe('categories')
  expect(await outcome(ada, 'category.rename', { category_id: play, name: 'work' })).toBe(
    'name_taken',
  )
  await ada.request('category.move', { category_id: play, before_id: work })
  const [a, b, c] = [
    await makeChannel(bo, { name: 'a' }),
    await makeChannel(bo, { name: 'b' }),
    await makeChannel(bo, { name: 'c' }),
  ]
  expect(await outcome(bo, 'channel.move', { ...a, category_id: work, before_id: null })).toBe(
    'forbidden',
  )
  const shown = async (category?: string) =>
    Object.values((await settledState(bo)).channels)
      .filter(({ category_id }) => category_id === category)
      .sort(
        (x, y) =>
          (x.position ?? 1e9) - (y.position ?? 1e9) ||
          +y.permanent - +x.permanent ||
          x.name.localeCompare(y.name),
      )
      .map(({ name }) => name)

  await ada.request('channel.move', { ...a, category_id: null, before_id: c.channel_id })
  expect(await shown()).toEqual(['general', 'b', 'a', 'c'])
  await ada.request('channel.move', { ...a, category_id: work, before_id: null })
  await ada.request('channel.move', { ...c, category_id: work, before_id: a.channel_id })
  expect(await shown(work)).toEqual(['c', 'a'])
  expect(
    await outcome(ada, 'channel.move', { ...a, category_id: work, before_id: b.channel_id }),
  ).toBe('not_found')
  expect((await settledState(bo)).categories.map(({ name }) => name)).toEqual(['Play', 'Work'])
  await ada.request('category.delete', { category_id: work })
  expect(await shown()).toEqual(['general', 'b', 'a', 'c'])
})
