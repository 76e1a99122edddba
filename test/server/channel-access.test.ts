import { expect, it } from 'vitest'
import {
  confirm,
  giveRoles,
  makeChannel,
  outcome,
  overhear,
  settledState,
  startCommunity,
} from '../support/community'
import { filesHolding } from './folders'
import { fetchFile, upload } from './uploads'

it('tells those outside a locked channel neither who is in it nor who talks there', async () => {
  const { server, ada, mo, bo, cy } = await startCommunity()
  const heard = await overhear(cy)
  const den = await makeChannel(bo, { name: 'den', voice: true, password: 'sesame' }, mo)
  await mo.request('voice.join', den)
  await bo.request('channel.update', { ...den, description: 'Hush' })
  await cy.request('channel.list')
  expect(await heard()).toContain('Hush')
  expect(await heard()).not.toContain(`"user_id":"${mo.id}"`)
  expect(await heard()).not.toMatch(/argon2|sesame/)
  const outside = async () => {
    const { channels, rooms } = await settledState(cy)
    expect([channels[den.channel_id], rooms]).toMatchObject([{ locked: true, member_ids: [] }, {}])
    expect(rooms).toEqual({})
  }
  await outside()
  expect((await ada.request('channel.update', { ...den, slow_ms: 1 })).channel.member_ids).toEqual(
    [],
  )
  expect(filesHolding(server.options.data, 'sesame')).toEqual([])

  expect(await outcome(cy, 'voice.join', den)).toBe('password_required')
  expect(await outcome(cy, 'channel.join', den)).toBe('password_required')
  expect(await outcome(cy, 'channel.join', { ...den, password: 'open' })).toBe('bad_credentials')
  expect(await outcome(mo, 'channel.invite', { ...den, user_id: cy.id })).toBe('forbidden')
  await cy.request('channel.join', { ...den, password: 'sesame' })
  expect((await settledState(cy)).rooms[den.channel_id]!.participants).toHaveLength(1)
  await cy.request('voice.join', den)
  await cy.request('channel.leave', den)
  expect((await cy.next('voice.unseated')).reason).toBe('removed')
  await outside()

  await bo.request('channel.update', { ...den, password: null })
  expect((await settledState(cy)).channels[den.channel_id]!.member_ids).toHaveLength(2)
  await cy.request('voice.join', den)
  await bo.request('channel.update', { ...den, password: 'other' })
  expect((await cy.next('voice.unseated')).reason).toBe('removed')
  await outside()
  await ada.request('channel.join', den)
  await Promise.all([ada, mo, bo].map(settledState))
})

it('stops someone who guesses at a password, and nobody else', async () => {
  const { bo, cy, gus } = await startCommunity({ limits: { guesses: 2 } })
  const den = await makeChannel(bo, { name: 'den', password: 'sesame' })
  const tries = ['a', 'b', 'sesame'].map((password) =>
    outcome(cy, 'channel.join', { ...den, password }),
  )
  expect(await Promise.all(tries)).toEqual(['bad_credentials', 'bad_credentials', 'rate_limited'])
  await gus.request('channel.join', { ...den, password: 'sesame' })
})

it('leaks nothing of a channel to someone who fell below its rank', async () => {
  const { server, ada, mo, bo, cy } = await startCommunity()
  const staff = await makeChannel(ada, { name: 'staff', voice: true }, mo, bo)
  const file_id = await upload(server, ada, 'plans')
  const root = await ada.say('wombats @Bo', staff.channel_id, { file_ids: [file_id] })
  await ada.say('and @Bo again', staff.channel_id, { thread_id: root.id })
  await bo.request('voice.join', staff)
  const { cursor } = bo.snapshot

  await ada.request('channel.update', { ...staff, name: 'backstage', min_rank: 50 })
  expect((await bo.next('voice.unseated')).reason).toBe('removed')
  expect(await settledState(bo)).toMatchObject({ threads: {}, rooms: {} })
  expect(bo.frames.join()).not.toContain('backstage')
  const heard = await overhear(bo)
  await ada.say('more @Bo @everyone', staff.channel_id, { thread_id: root.id })
  await ada.request('typing.update', staff)
  await mo.request('voice.join', staff)
  await mo.request('channel.leave', staff)
  await ada.request('channel.update', { ...staff, description: 'Ours' })
  await bo.request('sync.start', { cursor })
  await bo.request('channel.list')
  expect((await bo.request('message.search', { query: 'wombats' })).messages).toEqual([])
  expect(await heard()).not.toContain(staff.channel_id)

  const filtered = async (name: string) =>
    JSON.stringify((await bo.ask('message.search', { query: `in:${name}` })).payload).replaceAll(
      name,
      '',
    )
  expect(await filtered('backstage')).toBe(await filtered('nowhere'))
  const missing = await bo.refusal('channel.join', { channel_id: 'none' })
  for (const name of ['channel.join', 'message.list', 'voice.join', 'pin.list', 'channel.clear']) {
    expect(await bo.refusal(name, staff)).toEqual(missing)
  }
  expect(await outcome(bo, 'thread.list', { thread_id: root.id })).toBe('not_found')
  expect((await fetchFile(server, bo, file_id)).status).toBe(404)
  expect(await outcome(ada, 'channel.invite', { ...staff, user_id: bo.id })).toBe('forbidden')
  await bo.request('channel.create', { name: 'backstage' })

  await giveRoles(ada, cy, 'moderator')
  expect((await settledState(cy)).rooms[staff.channel_id]!.participants).toHaveLength(1)
  await ada.request('channel.delete', staff)
  expect(await heard()).not.toContain(staff.channel_id)
  await Promise.all([ada, mo, cy].map(settledState))
})

it('keeps general open to all, and a creator from closing a channel above their own reach', async () => {
  const { ada, bo, cy, gus } = await startCommunity()
  const general = { channel_id: ada.general }
  const mine = await makeChannel(bo, { name: 'mine' }, cy, gus)
  const group = {
    channel_id: (await bo.request('group.create', { name: 'Us', user_ids: [] })).channel.id,
  }
  for (const [who, name, params, code] of [
    [ada, 'channel.update', { ...general, password: 'x' }, 'forbidden'],
    [ada, 'channel.update', { ...general, min_rank: 5 }, 'forbidden'],
    [ada, 'channel.override', { ...general, role_id: 'guest', deny: ['view'] }, 'forbidden'],
    [ada, 'channel.kick', { ...general, user_id: bo.id }, 'forbidden'],
    [bo, 'channel.create', { name: 'high', min_rank: 11 }, 'forbidden'],
    [bo, 'channel.update', { ...group, password: 'x' }, 'invalid_request'],
    [bo, 'channel.override', { ...mine, role_id: 'moderator', deny: ['send'] }, 'forbidden'],
    [bo, 'channel.override', { ...mine, role_id: 'member', deny: ['view'] }, 'conflict'],
    [
      bo,
      'channel.override',
      { ...mine, role_id: 'guest', allow: ['pin'], deny: ['pin'] },
      'invalid_request',
    ],
    [cy, 'channel.override', { ...mine, role_id: 'guest', deny: ['send'] }, 'forbidden'],
    [ada, 'role.update', { role_id: 'member', permissions: ['view', 'send'] }, 'ok'],
    [bo, 'channel.override', { ...mine, role_id: 'member', allow: ['attach'] }, 'forbidden'],
    [bo, 'channel.override', { ...mine, role_id: 'guest', deny: ['view'] }, 'ok'],
  ] as const) {
    expect([name, params, await outcome(who, name, params)]).toEqual([name, params, code])
  }
  expect(Object.keys((await settledState(gus)).channels)).toEqual([gus.general])
  const { channel } = await bo.request('channel.override', { ...mine, role_id: 'guest' })
  expect(channel.overrides).toBeUndefined()
  expect((await settledState(gus)).channels).toHaveProperty(mine.channel_id)
})

it('leaves a read-only channel to reactions, and paces a slow one', async () => {
  const { ada, mo, bo, cy } = await startCommunity()
  const news = await makeChannel(ada, { name: 'news', read_only: true }, mo, bo)
  const message_id = (await ada.say('Hear ye', news.channel_id)).id
  await expect(mo.say('Me too', news.channel_id)).rejects.toThrow('not allowed to write')
  expect(await outcome(bo, 'typing.update', news)).toBe('forbidden')
  expect(await outcome(bo, 'message.pin', { message_id })).toBe('forbidden')
  await bo.request('message.react', { message_id, emoji: '👍' })
  await ada.request('channel.override', { ...news, role_id: 'moderator', allow: ['send'] })
  await mo.say('Me too', news.channel_id)

  const slow = await makeChannel(ada, { name: 'slow', slow_ms: 60_000 }, mo, bo, cy)
  const first = await bo.say('one', slow.channel_id)
  await bo.request('message.delete', { message_id: first.id })
  await bo.request('channel.leave', slow)
  await bo.request('channel.join', slow)
  const refusal = await bo.refusal('message.send', { ...slow, client_id: 'two', text: 'two' })
  expect(refusal).toMatchObject({ code: 'rate_limited', limit: 'slow_mode_ms' })
  expect(refusal.retry_after_ms).toBeGreaterThan(30_000)
  expect((await bo.say('one', slow.channel_id, { client_id: first.client_id! })).id).toBe(first.id)
  for (const person of [cy, mo, mo]) await person.say('free', slow.channel_id)
  await ada.request('channel.update', { ...slow, slow_ms: 0 })
  await bo.say('two', slow.channel_id)
})

it('ends a temporary channel with its last member, or its last talker', async () => {
  const { server, ada, bo, cy } = await startCommunity()
  const text = await makeChannel(bo, { name: 'brief', temporary: true }, cy)
  await bo.request('channel.leave', text)
  expect((await settledState(ada)).channels[text.channel_id]).toMatchObject({ temporary: true })
  await cy.request('channel.leave', text)
  expect(await ada.next('channel.deleted')).toEqual(text)

  const talk = await makeChannel(bo, { name: 'chat', temporary: true, voice: true })
  await cy.request('voice.join', talk)
  await bo.request('channel.leave', talk)
  await server.restart()
  const [back, witness] = [await server.signIn('Cy'), await server.signIn('Ada')]
  await back.request('voice.join', talk)
  await back.close()
  expect(await witness.next('channel.deleted')).toEqual(talk)
  expect((await settledState(witness)).rooms).toEqual({})
})

it('puts a lower rank out of a channel and its room', async () => {
  const { ada, mo, bo, cy, gus } = await startCommunity()
  const pub = await makeChannel(bo, { name: 'pub', voice: true }, mo, cy)
  expect(await outcome(bo, 'channel.kick', { ...pub, user_id: mo.id })).toBe('forbidden')
  expect(await outcome(cy, 'channel.kick', { ...pub, user_id: gus.id })).toBe('forbidden')
  for (const [by, person] of [
    [bo, cy],
    [mo, gus],
  ] as const) {
    await person.request('voice.join', pub)
    await by.request('channel.kick', { ...pub, user_id: person.id })
    expect((await person.next('voice.unseated')).reason).toBe('removed')
    expect((await settledState(person)).memberships).not.toHaveProperty(pub.channel_id)
  }
  await cy.request('channel.join', pub)
  const hidden = await makeChannel(bo, { name: 'ours', kind: 'private' }, cy)
  await bo.request('channel.kick', { ...hidden, user_id: cy.id })
  const { entries } = await ada.request('audit.list')
  expect(entries.filter(({ action }) => action === 'channel.kick')).toHaveLength(2)
})

it('clears a channel from the disk, the index and all counts, and goes on counting', async () => {
  const { server, ada, mo, bo } = await startCommunity()
  const picture_id = await upload(server, ada, 'emblem', { type: 'image/png' })
  const { id: channel_id } = (
    await ada.request('group.create', { name: 'Us', user_ids: [mo.id, bo.id] })
  ).channel
  await ada.request('group.update', { channel_id, picture_id })
  const file_ids = [await upload(server, ada, 'jackdaws', { name: 'quizzical.txt' })]
  const root = await ada.say('wombats @Bo', channel_id, { file_ids })
  await ada.say('vexingly @Bo', channel_id, { thread_id: root.id })
  await ada.request('message.pin', { message_id: root.id })
  await ada.say('quokkas elsewhere')
  const found = async (query: string) =>
    (await bo.request('message.search', { query })).messages.length
  expect(await found('wombats')).toBe(1)

  expect(await outcome(mo, 'channel.clear', { channel_id })).toBe('forbidden')
  expect(await outcome(ada, 'channel.clear', { channel_id })).toBe('confirmation_required')
  await confirm(ada)
  expect((await ada.request('channel.clear', { channel_id })).channel.cleared_seq).toBe(2)
  const traces = ['ombats', 'exingly', 'uizzical', 'jackdaws']
  expect(traces.flatMap((text) => filesHolding(server.options.data, text))).toEqual([])
  expect([await found('wombats'), await found('quokkas')]).toEqual([0, 1])
  expect((await bo.request('pin.list', { channel_id })).messages).toEqual([])
  expect((await fetchFile(server, bo, picture_id)).status).toBe(200)
  expect((await settledState(bo)).threads).toEqual({})

  await ada.say('anew', channel_id)
  expect((await bo.request('message.list', { channel_id })).messages).toMatchObject([{ seq: 3 }])
  expect((await settledState(bo)).memberships[channel_id]).toMatchObject({ unread: 1, mentions: 0 })
  const direct = (await ada.request('dm.open', { user_id: bo.id })).channel.id
  expect(await outcome(ada, 'channel.clear', { channel_id: direct })).toBe('forbidden')
})

it('tells an audience of its one channel and of nobody, and nobody of the audience', async () => {
  const { server, ada, bo } = await startCommunity()
  const hall = await makeChannel(ada, { name: 'hall', kind: 'private' }, bo)
  const { invite } = await ada.request('invite.create', { role: 'audience', ...hall })
  const heardByBo = await overhear(bo)
  const phone = await server.connect()
  const { user } = await phone.request('auth.guest', {
    client_id: 'a phone in the hall',
    invite: invite.code,
  })
  expect(await phone.request('sync.start')).toMatchObject({
    users: [{ id: user.id }],
    channels: [{ name: 'hall', member_ids: [] }],
    presence: [],
    messages: [],
  })
  await phone.request('presence.idle', { idle: true })

  await server.join('Di')
  await bo.say('backstage talk', hall.channel_id)
  await makeChannel(bo, { name: 'other' })
  await ada.request('role.create', { name: 'Crew', rank: 20 })
  await ada.request('announcement.create', { text: 'Welcome' })
  await ada.request('channel.update', { ...hall, questions: 'open' })
  await bo.request('question.ask', { ...hall, text: 'Why?' })
  await ada.request('server.update', { name: 'Fair' })
  expect((await phone.eventsSoFar()).map(({ type }) => type)).toEqual([
    'channel.updated',
    'question.updated',
    'server.updated',
  ])
  await ada.request('channel.update', { ...hall, questions: null })
  await settledState(phone)
  expect(phone.frames.join()).not.toContain(bo.id)
  for (const name of ['user.list', 'channel.list', 'role.list'])
    expect(await outcome(phone, name)).toBe('forbidden')

  await bo.request('user.list')
  await settledState(bo)
  expect(await heardByBo()).not.toContain(user.id)
  for (const name of ['dm.open', 'call.request', 'channel.invite']) {
    expect(await outcome(bo, name, { ...hall, user_id: user.id })).toBe('not_found')
  }
  await ada.request('channel.delete', hall)
  expect(await phone.next('channel.deleted')).toEqual(hall)
})
