import { expect, it } from 'vitest'
import { methods } from '../../protocol/contract'
import { handlers } from '../../server/features'
import { requireOpen } from '../../server/dispatch/token-methods'
import { TOKEN_PERMISSIONS } from '../../protocol/text/permissions'
import { connectWith, withToken } from '../support/bots'
import { confirm, makeChannel, outcome, overhear, settledState } from '../support/community'
import { PASSWORD, startTestServer } from '../support/server'
import { upload } from './uploads'

async function start() {
  const server = await startTestServer()
  const [ada, bo] = await Promise.all([server.join('Ada', 'owner'), server.join('Bo')])
  return { server, ada, bo }
}

it('asks for the password, tells a token once, notes its use, and cuts it off when revoked', async () => {
  const { server, ada, bo } = await start()
  expect(await outcome(bo, 'token.create', { name: 'Script' })).toBe('confirmation_required')
  await confirm(bo)
  const { token, secret } = await bo.request('token.create', { name: 'Script' })
  expect(token.last_used_at).toBeNull()
  const stored = await server.running.services.store.read(({ db }) =>
    db.selectFrom('devices').selectAll().execute(),
  )
  expect(JSON.stringify(stored)).not.toContain(secret.slice(7))
  expect((await bo.request('device.list')).devices).toHaveLength(1)
  await bo.request('device.revoke_others')

  const script = await connectWith(server, secret)
  expect(script.snapshot.me).toMatchObject({ id: bo.id, email: '', scope: token.scope })
  expect((await bo.request('token.list')).tokens[0].last_used_at).toBeGreaterThan(0)
  expect(await outcome(ada, 'token.revoke', { token_id: token.id })).toBe('not_found')
  await bo.request('token.revoke', { token_id: token.id })
  await script.next('auth.revoked')
  expect(await outcome(script, 'auth.resume', { token: secret })).toBe('unauthenticated')

  const brief = await withToken(server, bo, { lifetime_ms: 700 })
  await brief.next('auth.revoked')
  expect((await bo.request('token.list')).tokens).toEqual([])

  const lasting = await withToken(server, bo)
  await bo.request('auth.change_password', { current_password: PASSWORD, password: `${PASSWORD}!` })
  await lasting.next('auth.revoked')
})

it('keeps even the owner’s widest token from the security of the account', async () => {
  const { server, ada } = await start()
  const guarded =
    /^(auth|account|totp|device|token|keys|epoch|identity|way_in|mail|settings)\.|^server\.transfer$|^channel\.encrypt$/
  const closed = handlers.filter(({ name, rule }) => guarded.test(name) && !rule.public)
  expect(closed.length).toBeGreaterThan(35)
  for (const { name, rule } of closed) {
    expect(rule.covered, name).toBeUndefined()
    expect(() => requireOpen(name, { permissions: TOKEN_PERMISSIONS }), name).toThrow('cannot call')
  }
  const widest = await withToken(server, ada)
  const params = { password: PASSWORD, name: 'x', username: 'x', channel_id: ada.general }
  for (const name of [
    'auth.confirm',
    'token.create',
    'account.export',
    'bot.create',
    'webhook.create',
    'channel.clear',
  ])
    expect([name, name in methods, await outcome(widest, name, params)]).toEqual([
      name,
      true,
      'forbidden',
    ])
  expect(await outcome(widest, 'channel.create', { name: 'made' })).toBe('ok')
})

it('lets a token that may only send do that, and hear nothing', async () => {
  const { server, ada, bo } = await start()
  const { id: message_id } = await bo.say('Before')
  await ada.request('dm.open', { user_id: bo.id })
  const sender = await withToken(server, ada, { permissions: ['send'] })
  const { users, messages, memberships, channels } = sender.snapshot
  expect([users.length, messages, memberships]).toEqual([1, [], []])
  expect(channels).toMatchObject([{ name: 'general', member_ids: [] }])

  const channel_id = ada.general
  await sender.request('message.send', { channel_id, client_id: '1', text: 'From a script' })
  await bo.say('After')
  await makeChannel(bo, { name: 'news' }, ada)
  await ada.request('profile.update', { status_text: 'Busy' })
  await bo.request('call.request', { user_id: ada.id })
  expect((await sender.eventsSoFar()).filter(({ type }) => type !== 'server.greeting')).toEqual([])
  const params = { channel_id, message_id, query: 'Before', emoji: '👍', user_id: bo.id }
  for (const name of [
    'message.list',
    'message.get',
    'message.search',
    'message.react',
    'user.list',
    'user.ban',
  ])
    expect([name, await outcome(sender, name, params)]).toEqual([name, 'forbidden'])
})

it('tells a token that is limited to a channel nothing of any other conversation', async () => {
  const { server, ada, bo } = await start()
  const inside = await makeChannel(ada, { name: 'builds' }, bo)
  const other = await makeChannel(ada, { name: 'hush' }, bo)
  const direct = (await ada.request('dm.open', { user_id: bo.id })).channel.id
  const { cursor } = ada.snapshot
  const file = await upload(server, bo, Buffer.from('x'))
  const hidden = await bo.say('apple hush', direct, { file_ids: [file] })
  await bo.say('apple pie', inside.channel_id)
  const limited = await withToken(server, ada, { channel_ids: [inside.channel_id] })
  const heard = await overhear(limited)

  await bo.say('hush again', other.channel_id)
  await bo.say('hush reply', direct, { thread_id: hidden.id })
  await bo.request('typing.update', { channel_id: direct, active: true })
  await ada.request('channel.update', { ...other, polls_enabled: true })
  await ada.request('category.create', { name: 'hush things' })
  await makeChannel(bo, { name: 'hush too' }, ada)
  await ada.request('profile.update', { status_text: 'Busy' })
  await bo.say('apple tart', inside.channel_id)
  const state = await settledState(limited)
  expect(Object.keys(state.channels)).toEqual([inside.channel_id])
  expect((await limited.request('sync.start', { cursor })).resumed).toBe(true)
  const found = await limited.request('message.search', { query: 'apple' })
  expect(found.messages.map(({ text }) => text)).toEqual(['apple tart', 'apple pie'])
  const all = await heard()
  for (const secret of ['hush', direct, other.channel_id, ada.general, 'ada@'])
    expect(all).not.toContain(secret)

  const params = {
    ...other,
    message_id: hidden.id,
    file_id: file,
    user_id: bo.id,
    client_id: '1',
    text: 'x',
    name: 'x',
  }
  for (const name of ['message.list', 'message.send', 'message.get', 'file.get', 'channel.delete'])
    expect([name, await outcome(limited, name, params)]).toEqual([name, 'not_found'])
  for (const name of ['dm.open', 'contact.list', 'report.list', 'audit.list', 'category.create'])
    expect([name, await outcome(limited, name, params)]).toEqual([name, 'forbidden'])
  expect(await outcome(ada, 'token.create', { name: 'x', channel_ids: [direct] })).toBe(
    'invalid_request',
  )
})

it('names no members in its replies to a token that may not look', async () => {
  const { server, ada, bo } = await start()
  const cy = await server.join('Cy')
  const made = await ada.request('group.create', { name: 'Plans', user_ids: [bo.id] })
  const channel_id = made.channel.id
  const permissions = ['send', 'direct', 'add_people', 'manage_people']
  const blind = await withToken(server, ada, { permissions })
  for (const [name, params] of [
    ['channel.invite', { user_id: cy.id }],
    ['group.nickname', { user_id: bo.id, nickname: 'Bobo' }],
    ['group.update', { name: 'Schemes' }],
    ['group.remove', { user_id: cy.id }],
  ]) {
    const { channel } = await blind.request(name, { channel_id, ...params })
    expect([channel.member_ids, channel.nicknames], name).toEqual([[], {}])
  }
  const seeing = await withToken(server, ada, { permissions: [...permissions, 'view'] })
  expect((await seeing.request('group.update', { channel_id })).channel.member_ids).toHaveLength(2)
})
