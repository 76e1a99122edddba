import { expect, it } from 'vitest'
import { PASSWORD, startTestServer } from '../support/server'

async function scene(limits = {}) {
  const server = await startTestServer({ limits })
  const [ada, bo, cy] = [
    await server.join('Ada'),
    await server.join('Bo'),
    await server.join('Cy', 'owner'),
  ]
  return { server, ada, bo, cy }
}

it('runs a group: adding, naming, removing and leaving, each with its notice', async () => {
  const { server, ada, bo, cy } = await scene({ group_members: 3 })
  const channel_id = (await ada.request('group.create', { name: 'general', user_ids: [bo.id] }))
    .channel.id
  const member = { channel_id, user_id: cy.id }
  expect((await cy.refusal('group.update', { channel_id, name: 'Mine' })).code).toBe('not_found')
  await bo.say('before', channel_id)
  await bo.request('channel.invite', member)
  expect((await cy.next('channel.joined')).membership.unread).toBe(0)
  const fourth = await server.addUser('Di')
  expect((await bo.refusal('channel.invite', { channel_id, user_id: fourth.id })).limit).toBe(
    'group_members',
  )
  expect(
    (await bo.request('group.nickname', { ...member, nickname: 'Boss' })).channel.nicknames,
  ).toEqual({ [cy.id]: 'Boss' })
  expect((await bo.refusal('group.remove', member)).code).toBe('forbidden')
  expect((await ada.request('group.remove', member)).channel.nicknames).toEqual({})
  await bo.request('channel.leave', { channel_id })

  const { messages } = await ada.request('message.list', { channel_id })
  expect(messages.map(({ text }) => text)).toEqual([
    'before',
    'Bo added Cy',
    'Ada removed Cy',
    'Bo left',
  ])
  expect(JSON.stringify(await cy.eventsSoFar())).not.toContain('Ada removed Cy')
  expect((await ada.refusal('message.edit', { message_id: messages[2]!.id, text: 'x' })).code).toBe(
    'forbidden',
  )
})

it('greets in general those who register, without making anything unread', async () => {
  const { server, ada, cy } = await scene()
  await cy.request('server.update', { joining: 'open' })
  await ada.say('earlier')
  const di = await server.connect()
  await di.request('auth.register', { username: 'Di', email: 'di@example.org', password: PASSWORD })
  const { me, messages, memberships } = await di.request('sync.start')
  expect(messages).toMatchObject([
    { text: 'earlier' },
    { notice: { kind: 'joined', user_id: me.id } },
  ])
  expect(memberships).toMatchObject([{ unread: 0 }])
})

it('is away while every device is idle, unless set by hand', async () => {
  const { server, ada, bo } = await scene()
  const phone = await server.signIn('Ada')
  const status = async () =>
    (await bo.next('presence.changed', ({ user_id }) => user_id === ada.id)).status
  await ada.request('presence.idle', { idle: true })
  await phone.close()
  expect(await status()).toBe('away')
  await ada.request('profile.update', { availability: 'dnd' })
  await ada.request('presence.idle', { idle: false })
  expect((await bo.request('sync.start')).presence).toContainEqual({
    user_id: ada.id,
    status: 'dnd',
  })
  await ada.request('profile.update', { availability: 'auto' })
  await ada.close()
  expect([await status(), await status(), await status()]).toEqual(['dnd', 'online', 'offline'])
})

it('shares a profile with everyone, and settings and alerts with one’s own devices', async () => {
  const { server, ada, bo } = await scene()
  await ada.request('profile.update', { display_name: 'Zoë 100%', color: '#AABBCC' })
  await ada.request('settings.update', { clock: '24' })
  await ada.request('settings.update', { live_typing: true })
  await ada.request('channel.set_alerts', { channel_id: ada.general, notify: 'mentions' })
  await ada.request('channel.set_alerts', { channel_id: ada.general, muted_until: 5 })
  expect((await bo.next('user.updated')).user).toMatchObject({
    display_name: 'Zoë 100%',
    color: '#aabbcc',
  })
  expect(JSON.stringify(await bo.eventsSoFar())).not.toMatch(/clock|ada@|muted_until/)
  for (const query of ['ZOE', '%', 'ad'])
    expect((await bo.request('user.search', { query })).users).toMatchObject([{ id: ada.id }])
  await server.restart()
  expect((await server.signIn('Ada')).snapshot).toMatchObject({
    me: { settings: { clock: '24', live_typing: true, enter_sends: true } },
    memberships: [{ notify: 'mentions', muted_until: 5 }],
  })
})
