import { randomUUID } from 'node:crypto'
import { describe, expect, it } from 'vitest'
import type { ServerOptions } from '../../server/options'
import { PASSWORD, startTestServer, type Person } from '../support/server'
import { TurnClient } from '../support/turn-client'
import { fetchFile, upload } from './uploads'

async function community(options?: Partial<ServerOptions>) {
  const server = await startTestServer(options)
  const ada = await server.join('Ada', 'owner')
  const [mo, bo] = [await server.join('Mo'), await server.join('Bo')]
  await ada.request('user.set_roles', { user_id: mo.id, role_ids: ['moderator'] })
  return { server, ada, mo, bo }
}

const send = (who: Person, text: string, channel_id = who.general) =>
  who.ask('message.send', { channel_id, client_id: randomUUID(), text })

const numbered = (count: number) => Array.from({ length: count }, (_, index) => `line ${index}`)

/** The error code of each message, all sent at once. */
async function burst(who: Person, texts: string[]) {
  const answers = await Promise.all(texts.map((text) => send(who, text)))
  return answers.map(({ type, payload }) => (type === 'ok' ? 'ok' : payload.code))
}

const actionsSeenBy = async (who: Person) =>
  (await who.request('audit.list', {})).entries.map(({ action }) => action)

describe('a silence', () => {
  it('lets someone read and not write, until a moderator lifts it', async () => {
    const { mo, bo } = await community()
    await mo.request('user.silence', { user_id: bo.id })
    const { me } = await bo.next('account.updated')
    expect(me.sanction).toEqual({ kind: 'silenced', reason: '', until: null })
    expect((await send(bo, 'hello')).payload.code).toBe('silenced')
    expect((await bo.refusal('call.request', { user_id: mo.id })).code).toBe('silenced')
    await mo.say('still here')
    await bo.next('message.created', ({ message }) => message.text === 'still here')

    await mo.request('user.reactivate', { user_id: bo.id })
    expect((await send(bo, 'hello')).type).toBe('ok')
  })

  it('runs out by itself, and says so', async () => {
    const { mo, bo } = await community()
    await mo.request('user.silence', { user_id: bo.id, reason: 'Breathe', duration_ms: 200 })
    await bo.next('account.updated', ({ me }) => me.sanction?.reason === 'Breathe')
    await bo.next('account.updated', ({ me }) => !me.sanction)
    expect((await send(bo, 'hello')).type).toBe('ok')
    expect((await actionsSeenBy(mo)).slice(0, 2)).toEqual(['sanction.expire', 'user.silence'])
  })

  it('comes back when a ban runs out, however often that was changed', async () => {
    const { mo, bo } = await community()
    const about = { user_id: bo.id }
    const sanction = async () => (await mo.request('member.get', about)).member.sanction
    await mo.request('user.silence', { ...about, reason: 'Rude' })
    await mo.request('user.ban', about)
    await mo.request('user.ban', { ...about, duration_ms: 1 })
    await expect.poll(() => actionsSeenBy(mo)).toContain('sanction.expire')
    expect(await sanction()).toEqual({ kind: 'silenced', reason: 'Rude', until: null })

    await mo.request('user.ban', about)
    await mo.request('user.reactivate', about)
    expect(await sanction()).toBeUndefined()
  })

  it('changes nothing for someone who is banned', async () => {
    const { mo, bo } = await community()
    await mo.request('user.ban', { user_id: bo.id, reason: 'Spam' })
    await mo.request('user.silence', { user_id: bo.id, duration_ms: 1 })
    const { member } = await mo.request('member.get', { user_id: bo.id })
    expect(member.sanction).toEqual({ kind: 'banned', reason: 'Spam', until: null })
    expect(await actionsSeenBy(mo)).not.toContain('user.silence')
  })
})

describe('a ban', () => {
  it('cuts the socket, the call, the relay and HTTP at once, and explains itself', async () => {
    const { server, ada, mo, bo } = await community()
    const file = await upload(server, bo, 'notes')
    const { call_id } = await bo.request('call.request', { user_id: ada.id })
    await ada.request('call.accept', { call_id })
    const { relay } = server.running.services
    const via = { id: 'closed-since', host: '127.0.0.1', port: null }
    const login = relay.iceServers(bo.id, via)[0]!
    relay.release(bo.id, via.id)
    const [turn, adas] = [
      await TurnClient.open(server.running.port, 'udp', login),
      await TurnClient.open(server.running.port, 'udp', relay.iceServers(ada.id, via)[0]),
    ]
    const [boAt, adaAt] = [await turn.allocate(), await adas.allocate()]
    expect([await turn.permit(adaAt), await adas.permit(boAt)]).toEqual([0, 0])

    await mo.request('user.ban', { user_id: bo.id, reason: 'Spam', duration_ms: 60_000 })
    const sanction = { reason: 'Spam', until: expect.closeTo(Date.now() + 60_000, -4) }
    expect(await bo.next('auth.revoked')).toMatchObject({ sanction })
    expect((await ada.next('call.ended')).call_id).toBe(call_id)
    await ada.next('presence.changed', (one) => one.user_id === bo.id && one.status === 'offline')
    expect((await send(bo, 'hello')).payload.code).toBe('unauthenticated')
    expect((await fetchFile(server, bo, file)).status).toBe(403)

    turn.send(adaAt, 'still there?')
    expect(await turn.permit(adaAt)).not.toBe(0)
    expect(await adas.permit(boAt)).toBe(0)
    expect(adas.texts).toEqual([])
    expect((await (await TurnClient.open(server.running.port, 'udp', login)).allocate()).code).toBe(
      401,
    )

    const banned = { code: 'banned', sanction }
    expect(await bo.refusal('auth.resume', { token: bo.token })).toMatchObject(banned)
    expect(await bo.refusal('auth.login', { login: 'Bo', password: PASSWORD })).toMatchObject(
      banned,
    )
    const guess = await bo.refusal('auth.login', { login: 'Bo', password: 'not the password' })
    expect(guess.code).toBe('bad_credentials')
  })

  it('takes a seat in a voice channel away', async () => {
    const { ada, mo, bo } = await community()
    const channel_id = (await ada.request('channel.create', { name: 'Porch', voice: true })).channel
      .id
    await bo.request('voice.join', { channel_id })
    await ada.next('voice.changed', ({ participants }) => participants.length === 1)
    await mo.request('user.ban', { user_id: bo.id })
    expect((await ada.next('voice.changed')).participants).toEqual([])
  })

  it('outlasts a restart, and when it ends the devices and channels are as they were', async () => {
    const { server, ada, mo, bo } = await community()
    const channel_id = (await bo.request('channel.create', { name: 'Den', kind: 'private' }))
      .channel.id
    await mo.request('user.ban', { user_id: bo.id })
    await ada.request('user.ban', { user_id: mo.id, duration_ms: 300 })
    await server.restart()
    const [owner, again] = [await server.signIn('Ada'), await server.connect()]
    expect((await again.refusal('auth.resume', { token: bo.token })).code).toBe('banned')
    await expect.poll(() => actionsSeenBy(owner), { timeout: 5000 }).toContain('sanction.expire')

    await (await server.signIn('Mo')).request('user.reactivate', { user_id: bo.id })
    await again.request('auth.resume', { token: bo.token })
    const { memberships } = await again.request('sync.start')
    expect(memberships.map((one) => one.channel_id).sort()).toEqual([bo.general, channel_id].sort())
  })

  it('is not lifted by someone who may only silence', async () => {
    const { server, ada, bo } = await community()
    const cy = await server.join('Cy')
    const terms = { name: 'Usher', rank: 20, permissions: ['silence' as const] }
    const { role } = await ada.request('role.create', terms)
    await ada.request('user.set_roles', { user_id: cy.id, role_ids: [role.id] })
    await ada.request('user.ban', { user_id: bo.id })
    expect((await cy.refusal('user.reactivate', { user_id: bo.id })).code).toBe('forbidden')
  })
})

it('kicks every device out, and lets the person sign in again', async () => {
  const { server, mo, bo } = await community()
  await mo.request('user.kick', { user_id: bo.id, reason: 'Cool off' })
  expect((await bo.next('auth.revoked')).message).toContain('Cool off')
  expect((await bo.refusal('auth.resume', { token: bo.token })).code).toBe('unauthenticated')
  expect((await send(await server.signIn('Bo'), 'sorry')).type).toBe('ok')
})

it('lets nobody moderate an equal or a higher rank', async () => {
  const { ada, mo, bo } = await community()
  await ada.request('user.set_roles', { user_id: bo.id, role_ids: ['moderator'] })
  for (const method of ['user.silence', 'user.kick', 'user.ban', 'user.reactivate']) {
    for (const { id } of [ada, mo, bo]) {
      expect((await mo.refusal(method, { user_id: id })).code).toBe('forbidden')
    }
    expect((await ada.refusal(method, { user_id: ada.id })).code).toBe('forbidden')
    expect((await ada.refusal(method, { user_id: 'nobody' })).code).toBe('not_found')
  }
})

it('blocks messages and calls in a conversation that is already open', async () => {
  const { ada, mo, bo } = await community({ limits: { blocked_users: 1 } })
  const { channel } = await mo.request('dm.open', { user_id: bo.id })
  const { call_id } = await mo.request('call.request', { user_id: bo.id })
  await bo.request('user.block', { user_id: mo.id })
  expect((await bo.next('account.updated')).me.blocked_ids).toEqual([mo.id])
  expect((await mo.next('call.ended')).call_id).toBe(call_id)
  expect((await send(mo, 'hello', channel.id)).payload.code).toBe('blocked')
  expect((await mo.refusal('call.request', { user_id: bo.id })).code).toBe('blocked')
  expect((await send(mo, 'hello')).type).toBe('ok')

  await bo.request('user.block', { user_id: mo.id })
  expect((await bo.refusal('user.block', { user_id: ada.id })).limit).toBe('blocked_users')
  expect((await bo.refusal('user.block', { user_id: bo.id })).code).toBe('invalid_request')
  await bo.request('user.unblock', { user_id: mo.id })
  expect((await send(mo, 'hello', channel.id)).type).toBe('ok')
})

it('lists members by name and state, a page at a time', async () => {
  const { server, mo, bo } = await community()
  await server.addUser('Gus', 'guest')
  await mo.request('user.silence', { user_id: bo.id })
  const names = async (params: object) =>
    (await mo.request('member.list', params)).members.map(({ username }) => username)
  const { next } = await mo.request('member.list', { limit: 2 })
  expect(await names({ after: next })).toEqual(['Gus', 'Mo'])
  expect(await names({ only: 'silenced' })).toEqual(['Bo'])
  expect(await names({ only: 'banned' })).toEqual([])
  expect(await names({ only: 'guests' })).toEqual(['Gus'])
  expect(await names({ query: 'ÁD' })).toEqual(['Ada'])
  expect(await names({ query: '%' })).toEqual([])
})

describe('flood protection', () => {
  it('silences a guest once, and leaves a member whose outbox empties alone', async () => {
    const { server, mo, bo } = await community()
    expect(await burst(bo, Array(30).fill('ok then'))).toEqual(Array(30).fill('ok'))

    const gus = await server.join('Gus', 'guest')
    const codes = await burst(gus, numbered(25))
    expect(codes.slice(0, 20)).toEqual(Array(20).fill('ok'))
    expect(codes.at(-1)).toBe('silenced')
    const { me } = await gus.next('account.updated')
    expect(me.sanction?.until).toBeCloseTo(Date.now() + 5 * 60_000, -4)
    const { entries } = await mo.request('audit.list', { user_id: gus.id })
    expect(entries).toMatchObject([{ action: 'flood.silence', actor_id: null }])
  })

  it('counts repeats for everyone on request, but for moderators and retries', async () => {
    const { ada, mo, bo } = await community()
    await ada.request('server.update', { flood_protection: 'everyone' })
    expect(await burst(mo, Array(25).fill('Order!'))).toEqual(Array(25).fill('ok'))
    for (let tries = 0; tries < 10; tries++) await bo.say('once', bo.general, { client_id: 'same' })
    const texts = ['buy', 'BUY', 'b u y', 'buy', 'buy', 'buy', 'buy', 'buy']
    const codes = await burst(bo, texts)
    expect([codes[5], codes[7]]).toEqual(['ok', 'silenced'])
  })

  it.each([
    ['when it is off', {}, 'off'],
    ['without rate limits', { rateLimit: false }, 'everyone'],
  ] as const)('does nothing %s', async (_, options, flood_protection) => {
    const { server, ada } = await community(options)
    await ada.request('server.update', { flood_protection })
    const gus = await server.join('Gus', 'guest')
    expect(await burst(gus, numbered(25))).toEqual(Array(25).fill('ok'))
  })
})

describe('the cap on connections', () => {
  it('holds for sign-ins that come together, and frees the place of a closed socket', async () => {
    const { server, ada, bo } = await community()
    await ada.request('server.update', { connections_per_user: 2 })
    const sockets = await Promise.all([server.connect(), server.connect(), server.connect()])
    const answers = await Promise.all(
      sockets.map((one) => one.ask('auth.resume', { token: bo.token })),
    )
    const limitsNamed = answers.flatMap(({ type, payload }) => (type === 'ok' ? [] : payload.limit))
    expect(limitsNamed).toEqual(['connections_per_user', 'connections_per_user'])

    const waiting = sockets[answers.findIndex(({ type }) => type === 'error')]!
    const login = { login: 'Bo', password: PASSWORD }
    expect((await waiting.refusal('auth.login', login)).limit).toBe('connections_per_user')
    await bo.request('auth.resume', { token: bo.token })
    await bo.close()
    await ada.next('presence.changed', ({ status }) => status === 'offline')
    expect((await waiting.request('auth.resume', { token: bo.token })).user.id).toBe(bo.id)
  })

  it('is lifted with the rate limits', async () => {
    const { server, ada, bo } = await community({ rateLimit: false })
    await ada.request('server.update', { connections_per_user: 1 })
    expect((await server.signIn('Bo')).id).toBe(bo.id)
  })
})

it('tells everyone of a new policy, and records only what changed', async () => {
  const { server, ada, bo } = await community()
  const admin = await server.join('Al', 'admin')
  expect((await admin.refusal('server.update', { guests: true })).code).toBe('forbidden')
  await ada.request('server.update', { guests: true, joining: 'invite' })
  expect((await bo.next('server.updated')).server).toMatchObject({
    guests: true,
    flood_protection: 'guests',
  })
  expect((await ada.request('server.update', { name: 'Den' })).server.guests).toBe(true)
  await ada.request('server.update', {})
  const { entries } = await ada.request('audit.list', { limit: 2 })
  expect(entries.map(({ details }) => details)).toEqual([{ name: 'Den' }, { guests: true }])
})
