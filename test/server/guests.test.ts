import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import { guestId } from '../../client/guest-id'
import { sweepGuests } from '../../server/features/account/idle-guests'
import { startMailbox } from '../support/mailbox'
import { PASSWORD, startTestServer } from '../support/server'
import { filesHolding } from './folders'

async function scene(options = {}) {
  const server = await startTestServer(options)
  const owner = await server.join('Olga', 'owner')
  const invite = async (role, more = {}) =>
    (await owner.request('invite.create', { role, ...more })).invite.code
  const visit = async (params) => {
    const socket = await server.connect()
    return Object.assign(
      socket,
      await socket.request('auth.guest', { client_id: randomUUID(), ...params }),
    )
  }
  const door = await server.connect()
  const refused = async (params) =>
    (await door.refusal('auth.guest', { client_id: randomUUID(), ...params })).code
  return { server, owner, invite, visit, door, refused }
}

const application = { username: 'Kim', email: 'kim@example.org', password: PASSWORD }

it('takes guests by a guest invite, or by the policy and what registering takes', async () => {
  const { owner, invite, visit, door, refused } = await scene()
  const [member, guest] = [await invite('member'), await invite('guest')]
  expect(await refused({})).toBe('invite_required')
  expect(await refused({ invite: member })).toBe('invite_required')
  expect(await refused({ invite: 'unknown' })).toBe('invite_invalid')
  expect(await refused({ invite: guest, client_id: 'short' })).toBe('invalid_request')
  expect((await visit({ invite: guest })).user).toMatchObject({ role: 'guest', passwordless: true })
  expect((await door.refusal('auth.register', { ...application, invite: guest })).code).toBe(
    'invite_invalid',
  )

  await owner.request('server.update', { guests: true })
  expect(await refused({})).toBe('invite_required')
  await visit({ invite: member })
  await owner.request('server.update', { joining: 'open' })
  await visit({})
  expect((await owner.request('message.list', { channel_id: owner.general })).messages).toEqual([])
})

it('knows a guest by their id, keeps them off members’ names, and holds a ban', async () => {
  const { server, owner, invite, visit, door, refused } = await scene()
  const [client_id, code] = [randomUUID(), await invite('guest', { max_uses: 1 })]
  expect(await refused({ invite: code, name: 'ÓLGA' })).toBe('name_taken')
  const kim = await visit({ client_id, invite: code, name: 'Kim' })
  expect(kim.user).toMatchObject({
    display_name: 'Kim',
    username: expect.stringMatching(/^Kim#\d+$/),
  })
  expect((await visit({ client_id, invite: code })).user.id).toBe(kim.user.id)
  expect(await refused({ invite: code })).toBe('invite_invalid')
  expect(filesHolding(server.options.data, client_id)).toEqual([])
  expect((await kim.refusal('profile.update', { display_name: 'olga' })).code).toBe('name_taken')
  expect((await door.refusal('auth.login', { login: kim.user.username, password: '' })).code).toBe(
    'bad_credentials',
  )
  expect((await owner.say(`hi @${kim.user.username}`)).mentions).toEqual([kim.user.id])
  await server.addUser('Kim')

  await owner.request('user.ban', { user_id: kim.user.id, reason: 'Spam' })
  expect(await refused({ client_id })).toBe('banned')
  expect(await door.refusal('auth.resume', { token: kim.token })).toMatchObject({
    code: 'banned',
    sanction: { reason: 'Spam' },
  })
})

it('makes one unlisted listener for each id and room', async () => {
  const { owner, invite, visit } = await scene()
  const { channel } = await owner.request('channel.create', { name: 'stage' })
  const client_id = randomUUID()
  const attend = async (channel_id) =>
    (await visit({ client_id, name: 'Kim', invite: await invite('audience', { channel_id }) })).user
  const first = await attend(channel.id)
  expect(first).toMatchObject({ confined_to: channel.id, display_name: null })
  expect((await attend(channel.id)).id).toBe(first.id)
  expect((await attend(owner.general)).id).not.toBe(first.id)
  expect((await owner.request('user.list')).users).toHaveLength(1)
  expect(JSON.stringify(await owner.eventsSoFar())).not.toContain(first.id)
})

it('turns a guest into a member, who keeps their messages and loses the guest’s key', async () => {
  const mailbox = await startMailbox()
  const { owner, invite, visit, door, refused } = await scene({ smtp: mailbox.account })
  const client_id = randomUUID()
  const kim = await visit({ client_id, invite: await invite('guest'), name: 'Kim' })
  await kim.request('message.send', { channel_id: owner.general, client_id: 'a', text: 'hello' })
  await kim.request('auth.confirm')
  expect((await kim.refusal('account.upgrade', application)).code).toBe('invite_required')
  const { registration_id } = await kim.request('account.upgrade', {
    ...application,
    invite: await invite('member'),
  })
  await kim.request('account.verify', { registration_id, code: (await mailbox.next()).code })

  const { user } = await door.request('auth.login', { login: 'kim', password: PASSWORD })
  expect(user).toMatchObject({ id: kim.user.id, role: 'member', username: 'Kim' })
  expect((await kim.refusal('account.delete')).code).toBe('confirmation_required')
  expect(await refused({ client_id })).toBe('invite_required')
})

it('sweeps up the guests who wrote nothing and left, but not the banned', async () => {
  const { server, owner, invite, visit } = await scene()
  const code = await invite('guest')
  const [, writer, banned, present] = [
    await visit({ invite: code, name: 'Idle' }),
    await visit({ invite: code, name: 'Writer' }),
    await visit({ invite: code, name: 'Banned' }),
    await visit({ invite: code, name: 'Present' }),
  ]
  await writer.request('message.send', { channel_id: owner.general, client_id: 'a', text: 'hi' })
  await owner.request('user.ban', { user_id: banned.user.id })
  await present.request('sync.start')
  const { services } = server.running
  const left = async () =>
    (await owner.request('user.list')).users.flatMap((user) => user.display_name ?? [])
  await sweepGuests(services)
  expect(await left()).toHaveLength(4)
  await sweepGuests({ ...services, limits: { ...services.limits, idle_guest_ms: -1000 } })
  expect(await left()).toEqual(['Banned', 'Present', 'Writer'])
})

it('gives a server that poses as another a different client id', async () => {
  const real = { id: 's', url: 'https://a.example', pin: 'one' }
  const id = await guestId('secret', real, false)
  expect(await guestId('secret', { ...real, url: 'https://moved.example' }, false)).toBe(id)
  expect(await guestId('secret', { ...real, pin: 'two' }, false)).not.toBe(id)
  expect(await guestId('secret', real, true)).not.toBe(id)
  expect(await guestId('another', real, false)).not.toBe(id)
})

it('dismisses one room’s audience as a whole, which only a new invite brings back', async () => {
  const { owner, invite, visit, refused } = await scene()
  const channel_id = (await owner.request('channel.create', { name: 'Stage' })).channel.id
  const seat = { client_id: randomUUID(), invite: await invite('audience', { channel_id }) }
  const seated = await visit(seat)
  const elsewhere = await visit({ invite: await invite('audience', { channel_id: owner.general }) })

  await owner.request('invite.dismiss_audience', { channel_id })
  await seated.next('auth.revoked')
  expect(await refused(seat)).toBe('invite_invalid')
  expect((await elsewhere.request('sync.start')).me.id).toBe(elsewhere.user.id)
  const back = await visit({ ...seat, invite: await invite('audience', { channel_id }) })
  expect(back.user.id).toBe(seated.user.id)
})

it.each([
  ['private', 'error'],
  ['public', 'ok'],
])('answers an audience invite whose maker has left a %s channel with %s', async (kind, answer) => {
  const { server, owner, invite, door } = await scene()
  const bo = await server.join('Bo')
  const channel_id = (await owner.request('channel.create', { name: 'Stage', kind })).channel.id
  await owner.request('channel.invite', { channel_id, user_id: bo.id })
  const code = await invite('audience', { channel_id })
  await owner.request('channel.leave', { channel_id })
  expect((await door.ask('invite.check', { code })).type).toBe(answer)
})
