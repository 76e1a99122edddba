import { expect, it } from 'vitest'
import { startTestServer } from '../support/server'

async function threePeople() {
  const server = await startTestServer()
  const owner = await server.join('Ada', 'owner')
  return { server, owner, bo: await server.join('Bo'), cy: await server.join('Cy') }
}

it('hides a private channel from everyone else, the owner too', async () => {
  const { owner, bo, cy } = await threePeople()
  const { channel } = await bo.request('channel.create', { name: 'Surprise', kind: 'private' })
  const channel_id = channel.id
  await bo.request('channel.invite', { channel_id, user_id: cy.id })
  await bo.request('channel.update', { channel_id, description: 'Cake' })
  await bo.say('at eight', channel_id)
  expect((await cy.next('message.created', ({ message }) => !message.notice)).message.text).toBe(
    'at eight',
  )

  await owner.request('sync.start')
  await owner.request('channel.list')
  expect(owner.frames.join()).not.toContain(channel_id)
  const missing = await owner.refusal('channel.join', { channel_id: 'none' })
  for (const method of ['channel.join', 'channel.update', 'channel.delete', 'message.list']) {
    expect(await owner.refusal(method, { channel_id })).toEqual(missing)
  }
  expect((await cy.refusal('channel.create', { name: '#SURPRISE' })).code).toBe('name_taken')
  await owner.request('channel.create', { name: 'surprise' })
})

it('stops delivering to someone who left, and needs membership to read or write', async () => {
  const { bo, cy } = await threePeople()
  const channel_id = (await bo.request('channel.create', { name: 'books' })).channel.id
  await bo.say('before', channel_id)
  expect((await cy.refusal('message.list', { channel_id })).code).toBe('forbidden')
  await cy.request('channel.join', { channel_id })
  expect((await cy.next('channel.joined')).membership).toMatchObject({ read_seq: 1, unread: 0 })
  await bo.say('during', channel_id)
  await cy.request('channel.leave', { channel_id })
  await bo.say('after', channel_id)
  await expect(cy.say('hello', channel_id)).rejects.toThrow('Join the channel')
  const heard = (await cy.eventsSoFar()).filter(({ type }) => type === 'message.created')
  expect(heard).toMatchObject(
    ['Cy joined', 'during'].map((text) => ({ payload: { message: { text } } })),
  )
})

it('leaves renaming and deleting to the creator and admins, and general to nobody', async () => {
  const { owner, bo, cy } = await threePeople()
  const channel_id = (await bo.request('channel.create', { name: 'books' })).channel.id
  expect((await cy.refusal('channel.delete', { channel_id })).code).toBe('forbidden')
  await bo.request('channel.update', { channel_id, name: 'Books' })
  expect((await cy.next('channel.updated')).channel.name).toBe('Books')
  await owner.request('channel.delete', { channel_id })
  expect(await cy.next('channel.deleted')).toEqual({ channel_id })
  for (const method of ['channel.update', 'channel.delete', 'channel.leave']) {
    const refusal = await owner.refusal(method, { channel_id: owner.general, name: 'lobby' })
    expect(refusal.code).toBe('forbidden')
  }
})

it('frees a private channel’s place when its last member leaves', async () => {
  const ada = await (await startTestServer({ limits: { channels: 2 } })).join('Ada')
  const { channel } = await ada.request('channel.create', { name: 'one', kind: 'private' })
  expect((await ada.refusal('channel.create', { name: 'two' })).limit).toBe('channels')
  await ada.request('channel.leave', { channel_id: channel.id })
  await ada.request('channel.create', { name: 'two' })
})

it('gives a pair one conversation, closed to others, and lists contacts latest first', async () => {
  const { owner, bo, cy } = await threePeople()
  const [{ channel }, again] = await Promise.all([
    bo.request('dm.open', { user_id: cy.id }),
    cy.request('dm.open', { user_id: bo.id }),
  ])
  expect(again.channel).toEqual(channel)
  const third = { channel_id: channel.id, user_id: owner.id }
  expect((await bo.refusal('channel.invite', third)).code).toBe('forbidden')
  expect((await bo.request('contact.list')).users).toEqual([])
  await cy.say('hi', channel.id)
  await bo.say('hi', (await bo.request('dm.open', { user_id: owner.id })).channel.id)
  expect((await bo.request('contact.list')).users.map(({ id }) => id)).toEqual([owner.id, cy.id])
  expect((await bo.request('dm.open', { user_id: bo.id })).channel.member_ids).toEqual([bo.id])
})

it('pages through people and history', async () => {
  const { bo } = await threePeople()
  const page = await bo.request('user.list', { limit: 2 })
  expect(page.users.map(({ username }) => username)).toEqual(['Ada', 'Bo'])
  const rest = await bo.request('user.list', { after: page.next! })
  expect(rest).toMatchObject({ users: [{ username: 'Cy' }], next: null })

  const sent = await Promise.all(['a', ' b\r\n', 'שלום 👩‍👩‍👧', 'd'].map((text) => bo.say(text)))
  const channel_id = bo.general
  const { messages } = await bo.request('message.list', { channel_id, before_seq: 4, limit: 2 })
  expect(messages).toEqual(sent.slice(1, 3))
  expect((await bo.refusal('message.list', { channel_id, limit: 1001 })).limit).toBe('history_page')
})

it('stores a repeated send once, and keeps different authors’ ids apart', async () => {
  const { bo, cy } = await threePeople()
  const send = { channel_id: bo.general, client_id: 'one', text: 'hello' }
  const [first, second] = await Promise.all([1, 2].map(() => bo.request('message.send', send)))
  expect(second).toEqual(first)
  expect((await cy.request('message.send', send)).message.seq).toBe(2)
})

it('moves the read marker forwards only, on all of one’s devices', async () => {
  const { server, bo, cy } = await threePeople()
  const channel_id = bo.general
  await Promise.all([cy.say('1'), cy.say('2')])
  await bo.say('mine')
  const phone = await server.signIn('Bo')
  expect(phone.snapshot.memberships).toMatchObject([{ read_seq: 0, unread: 2, last_seq: 3 }])
  for (const seq of [1, 0, 99]) await bo.request('channel.mark_read', { channel_id, seq })
  expect(await phone.next('channel.read')).toEqual({
    channel_id,
    read_seq: 1,
    unread: 1,
    mentions: 0,
  })
  expect(await phone.next('channel.read')).toEqual({
    channel_id,
    read_seq: 3,
    unread: 0,
    mentions: 0,
  })
})

it('lets nobody use up the room for channels with ones that others cannot see', async () => {
  const server = await startTestServer({ limits: { channels: 3 } })
  const [ada, bo] = [await server.join('Ada', 'owner'), await server.join('Bo')]
  const cy = await server.join('Cy')
  await bo.request('channel.create', { name: 'kept', kind: 'private' })
  const { channel } = await bo.request('channel.create', { name: 'given', kind: 'private' })
  const { me } = await cy.request('sync.start')
  await bo.request('channel.invite', { channel_id: channel.id, user_id: me.id })
  await bo.request('channel.leave', { channel_id: channel.id })
  expect((await bo.refusal('channel.create', { name: 'more' })).limit).toBe('channels')
  await ada.request('channel.create', { name: 'news' })
})
