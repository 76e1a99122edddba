import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import { ParlorError } from '../../../protocol/errors'
import { idOf } from '../../../server/gateways/ids'
import { parseRequest } from '../../../server/gateways/originchats/wire'
import { withToken } from '../../support/bots'
import { shareGateways } from '../../support/gateways'
import { PASSWORD } from '../../support/server'

const server = shareGateways(['originchats'])
const channel = 'general'

async function dial() {
  const peer = await server.ws('originchats')
  let asked = 0
  const ask = (cmd: string, keys = {}) => {
    const listener = String(++asked)
    peer.send({ cmd, ...keys, listener })
    return peer.nextJson((packet) => packet.listener === listener)
  }
  const told = (cmd: string, matches = (_packet) => true) =>
    peer.nextJson((packet) => packet.cmd === cmd && !packet.listener && matches(packet))
  return Object.assign(peer, { ask, told })
}

async function enter(username: string, role?: 'admin') {
  await server.addUser(username, role)
  const peer = await dial()
  await peer.ask('login', { username, password: PASSWORD })
  return peer
}

it('shakes hands, pings, and signs in by token, password or registration', async () => {
  const ada = await server.join('ada', 'owner')
  vi.useFakeTimers({ toFake: ['setInterval'] })
  const peer = await dial()
  const { val } = await peer.told('handshake')
  vi.advanceTimersByTime(30_000)
  vi.useRealTimers()
  await peer.told('ping')
  expect(val).toMatchObject({ limits: { post_content: 16_000 }, auth_mode: 'cracked-only' })
  expect(await peer.ask('ping')).toMatchObject({ cmd: 'pong', val: 'pong' })
  expect((await peer.ask('channels_get')).cmd).toBe('auth_error')
  expect((await peer.ask('auth', { validator: 'from,outside' })).cmd).toBe('auth_error')
  const other = await dial()
  expect((await other.ask('auth', { validator: `ada:${PASSWORD}` })).cmd).toBe('auth_success')
  const validator = (await withToken(server, ada)).token
  expect((await peer.ask('auth', { validator })).cmd).toBe('auth_success')
  expect((await peer.told('ready')).user).toMatchObject({
    username: 'ada',
    roles: ['owner', 'user'],
  })
  expect(await peer.ask('constructor')).toMatchObject({ cmd: 'error', src: 'constructor' })
  peer.send('{')
  await peer.told('error')

  const [newcomer, account] = [await dial(), { username: 'new', password: PASSWORD }]
  expect((await newcomer.ask('register', account)).cmd).toBe('auth_error')
  await ada.request('server.update', { joining: 'open' })
  expect((await newcomer.ask('register', account)).cmd).toBe('auth_success')
  await peer.told('user_connect', ({ user }) => user.username === 'new')
  for (const cmd of ['users_list', 'users_online'])
    expect((await peer.ask(cmd)).users.map(({ username }) => username)).toEqual(['ada', 'new'])
  expect(Object.keys((await peer.ask('roles_list')).roles)).toContain('user')
  await newcomer.close()
  expect((await peer.told('user_disconnect')).username).toBe('new')
})

it('carries messages and each change to them, once', async () => {
  const [app, bo, cy] = [await server.join('app'), await enter('bo'), await enter('cy')]
  const { message } = await bo.ask('message_new', { channel, content: 'first\n"words"' })
  expect(await cy.told('message_new')).toEqual({
    cmd: 'message_new',
    channel,
    message,
    global: true,
  })
  const one = { channel, id: message.id }
  await app.say('an answer', app.general, { reply_to: idOf(one.id) })
  const reply = (await bo.told('message_new')).message
  expect(reply).toMatchObject({ user: 'app', reply_to: { id: one.id, user: 'bo' } })

  const changes = [
    ['message_edit', { content: 'better words' }, {}],
    ['message_react_add', { emoji: '👍' }, { from: 'bo' }],
    ['message_react_remove', { emoji: '👍' }, { from: 'bo' }],
    ['message_pin', {}, { pinned: true }],
  ] as const
  for (const [cmd, keys, more] of changes) {
    const expected = { cmd, ...one, ...keys, ...more, global: true }
    expect(await bo.ask(cmd, { ...one, ...keys })).toMatchObject(expected)
    expect(await cy.told(cmd)).toMatchObject(expected)
  }
  await bo.ask('typing', { channel })
  expect(await cy.told('typing')).toMatchObject({ channel, user: 'bo' })

  const ids = async (cmd, keys, key) =>
    (await cy.ask(cmd, { channel, ...keys }))[key].map(({ id }) => id)
  expect(await ids('messages_get', {}, 'messages')).toEqual([one.id, reply.id])
  for (const start of [1, reply.id])
    expect(await ids('messages_get', { start }, 'messages')).toEqual([one.id])
  expect(await ids('messages_pinned', {}, 'messages')).toEqual([one.id])
  expect(await ids('messages_search', { query: 'better' }, 'results')).toEqual([one.id])
  expect(await ids('message_replies', one, 'replies')).toEqual([reply.id])
  expect((await cy.ask('message_get', one)).message).toMatchObject({ edited: true, pinned: true })
  expect(await cy.ask('message_delete', one)).toMatchObject({ cmd: 'error', src: 'message_delete' })
  for (const cmd of ['message_unpin', 'message_delete']) {
    await bo.ask(cmd, one)
    expect(await cy.told(cmd)).toMatchObject(one)
  }
  await bo.ask('ping')
  expect(bo.frames.filter((frame) => frame.includes('"global"'))).toHaveLength(9)
})

it('keeps channels, limits rates and moderates', async () => {
  const [mod, di] = [await enter('mod', 'admin'), await enter('di')]
  const names = async () => (await di.ask('channels_get')).val.map(({ name }) => name)
  const permissions = { view: ['user'], send: ['admin'] }
  const made = await mod.ask('channel_create', { name: 'news', type: 'text', permissions })
  expect(made.channel.permissions.send).toEqual(['owner', 'admin'])
  expect((await di.ask('message_new', { channel: 'news', content: 'hi' })).cmd).toBe('error')
  const updates = { name: 'talk', permissions: { send: ['user'] } }
  expect((await mod.ask('channel_update', { current_name: 'news', updates })).updated).toBe(true)
  expect((await mod.ask('channel_move', { name: 'talk', position: 0 })).moved).toBe(true)
  expect(await names()).toEqual(['talk', 'general'])

  const app = await server.signIn('mod')
  const channel_id = app.snapshot.channels.find(({ name }) => name === 'talk')!.id
  await app.request('channel.update', { channel_id, slow_ms: 60_000 })
  const say = (where: string) => di.ask('message_new', { channel: where, content: 'hi' })
  expect((await say('talk')).cmd).toBe('message_new')
  expect(await say('talk')).toMatchObject({ cmd: 'rate_limit', length: expect.any(Number) })
  expect((await mod.ask('channel_delete', { name: 'talk' })).deleted).toBe(true)
  expect(await names()).toEqual(['general'])

  expect((await di.ask('user_ban', { user: 'mod' })).cmd).toBe('error')
  await mod.ask('user_timeout', { user: 'di', timeout: 60 })
  expect((await di.told('rate_limit')).length).toBeGreaterThan(50_000)
  expect((await say(channel)).cmd).toBe('rate_limit')
  await mod.ask('user_timeout', { user: 'di', timeout: 0 })
  expect((await say(channel)).cmd).toBe('message_new')
  expect((await mod.ask('user_ban', { user: 'di' })).banned).toBe(true)
  await di.told('auth_error')
  await di.closed
  expect((await mod.ask('user_unban', { user: 'di' })).unbanned).toBe(true)
})

it('seats voice clients without sound, and gives peer ids to their room alone', async () => {
  const app = await server.join('host', 'admin')
  const channel_id = (await app.request('channel.create', { name: 'hall', voice: true })).channel.id
  const [ed, flo, out] = [await enter('ed'), await enter('flo'), await enter('out')]
  const hall = { channel: 'hall' }
  const admit = vi.spyOn(server.running.services.forwarder, 'admit')
  expect((await ed.ask('voice_join', { channel, peer_id: 'peer-ed' })).cmd).toBe('error')
  await ed.ask('voice_join', { ...hall, peer_id: 'peer-ed' })
  await flo.told('voice_user_joined')
  expect(
    (await flo.ask('voice_join', { ...hall, peer_id: 'peer-flo' })).participants,
  ).toMatchObject([{ username: 'ed', peer_id: 'peer-ed', muted: false }])
  await ed.told('voice_user_joined', ({ user }) => user.peer_id === 'peer-flo')
  const { participants } = await app.next('voice.changed', (room) => room.participants.length === 2)
  expect(participants.map(({ external }) => external)).toEqual([true, true])
  expect(admit).not.toHaveBeenCalled()

  for (const [cmd, muted] of [
    ['voice_mute', true],
    ['voice_unmute', false],
  ] as const) {
    expect(await flo.ask(cmd)).toMatchObject({ ...hall, muted })
    expect((await ed.told('voice_user_updated')).user).toMatchObject({ peer_id: 'peer-flo', muted })
    expect((await out.told('voice_user_updated')).user.muted).toBe(muted)
  }
  expect((await out.ask('voice_state', hall)).participants).toHaveLength(2)
  expect(await ed.ask('voice_leave')).toMatchObject(hall)
  expect((await flo.told('voice_user_left')).username).toBe('ed')
  expect(JSON.stringify(await ed.ask('voice_state', hall))).not.toContain('peer-')

  await app.request('voice.silence', { channel_id, user_id: participants[1]!.user_id })
  expect(await flo.told('voice_leave')).toMatchObject(hall)
  expect((await flo.ask('voice_join', { ...hall, peer_id: 'peer-flo' })).cmd).toBe('error')
  expect([...out.frames, ...app.frames].join()).not.toContain('peer-')
})

it('parses any frame or refuses it', () => {
  const property = fc.property(fc.oneof(fc.string({ unit: 'binary' }), fc.json()), (text) => {
    const request = { cmd: 'message_new', content: text }
    expect(parseRequest(JSON.stringify(request))).toEqual(request)
    expect(() => parseRequest(text)).toThrow(ParlorError)
  })
  fc.assert(property, { seed: 8 })
})
