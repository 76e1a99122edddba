import fc from 'fast-check'
import { expect, it, onTestFinished, vi } from 'vitest'
import { ParlorError } from '../../../protocol/errors'
import { idOf, uuidOf } from '../../../server/gateways/ids'
import { parseFrame, parseTime } from '../../../server/gateways/snek/wire'
import { startBot } from '../../support/bots'
import { settledState } from '../../support/community'
import { shareGateways } from '../../support/gateways'
import { connect, dial, logIn } from '../../support/peers/snek'
import { PASSWORD } from '../../support/server'
import { needSandbox } from '../terminal-support'

const server = shareGateways(['snek'])
let crowned: Promise<unknown> | undefined

async function owner() {
  await (crowned ??= server.addUser('Olga', 'owner'))
  return server.signIn('Olga')
}

async function member(name: string, role: 'member' | 'admin' = 'member') {
  await server.addUser(name, role)
  return logIn(server, name)
}

it('echoes for anyone, and refuses strangers and bad frames', async () => {
  const peer = await dial(server)
  expect(await peer.call('echo', 1, 'two', null)).toEqual([1, 'two', null])
  peer.send({ callId: 'raw', method: 'echo_raw', args: [{ plain: true }] })
  expect(await peer.nextJson()).toEqual({ plain: true })
  expect(await peer.refusal('ping')).toBe('unauthenticated')
  expect(await peer.refusal('login', 'Nobody', 'wrong')).toBe('bad_credentials')
  expect(await peer.refusal('constructor')).toBe('unknown_method')
  peer.send('{')
  expect(await peer.nextJson()).toMatchObject({ callId: null, success: false })
  peer.send({ callId: 7, args: [] })
  expect(await peer.nextJson()).toMatchObject({ callId: 7, data: { code: 'malformed' } })
})

it('serves a bot that logs in with its token, looks around and listens', async () => {
  const olga = await owner()
  const { token } = await startBot(server, olga, 'Botty')
  const [bot, ann] = [await logIn(server, 'Botty', token), await member('Ann')]
  expect(await bot.call('get_user', null)).toMatchObject({ uid: bot.me.uid, username: 'Botty' })
  expect(await bot.call('ping')).toEqual({ pong: [] })
  expect(ann.me.email).toBe('ann@example.org')
  expect(await bot.call('get_user', ann.me.uid)).not.toHaveProperty('email')
  expect(await bot.call('search_user', 'olg')).toEqual(['Olga'])

  const { id } = await olga.say('<b>"hi"</b>\n\tthere')
  expect(await bot.nextJson(({ event }) => event === 'new_message')).toMatchObject({
    channel_uid: bot.general,
    data: { uid: uuidOf(id), message: '<b>"hi"</b>\n\tthere', user_uid: uuidOf(olga.id) },
  })
  expect((await ann.pushed('new_message')).html).not.toContain('<b>')
  await olga.request('message.edit', { message_id: id, text: 'hi' })
  expect(await bot.pushed('update_message_text')).toMatchObject({ message: 'hi', username: 'Olga' })

  for (const method of ['get_users', 'get_online_users', 'get_recent_users'])
    expect(await ann.call(method, ann.general)).toContainEqual(
      expect.objectContaining({ username: 'Olga', nick: 'Olga', last_ping: expect.any(String) }),
    )
  await ann.call('set_typing', ann.general, '#ff0000')
  expect(await bot.pushed('set_typing')).toMatchObject({ username: 'Ann', color: '#ff0000' })
  await ann.call('stars_render', ann.general, 'Hooray')
  expect(await bot.pushed('stars_render')).toMatchObject({ message: 'Hooray' })
  expect((await olga.next('effect.played')).text).toBe('Hooray')

  const other = await connect(server, 'Abe')
  await other.say('from afar')
  await other.heard('from afar')
})

it('makes, hides, shows, clears and deletes channels', async () => {
  const [bo, cy, olga] = [await member('Bo'), await member('Cy', 'admin'), await owner()]
  const stray = await startBot(server, olga, 'Stray')
  const { uid, ...made } = await bo.call('create_channel', 'plans', 'Ours')
  const channel_id = idOf(uid)
  expect(made).toEqual({ success: true, name: 'plans' })
  await bo.call('invite_user', uid, 'Stray')
  expect(await cy.refusal('update_channel', uid, 'plans', null, true)).toBe('conflict')
  expect(await bo.call('update_channel', uid, 'plots', null, true)).toMatchObject({ name: 'plots' })
  await bo.call('update_channel', uid, 'schemes')
  for (const outsider of [olga, stray])
    expect((await settledState(outsider)).channels).not.toHaveProperty(channel_id)
  expect(olga.frames.join()).not.toContain('plots')

  expect(await bo.call('invite_user', uid, 'cy')).toEqual({ success: true, username: 'Cy' })
  await bo.call('send_message', uid, 'secret')
  await cy.pushed('new_message')
  expect((await cy.call('get_channels'))[1]).toMatchObject({
    name: 'schemes',
    tag: 'private',
    new_count: 1,
    is_moderator: true,
    is_read_only: false,
  })
  expect(await bo.refusal('clear_channel', uid)).toBe('forbidden')
  expect(await cy.call('clear_channel', uid)).toBe(true)
  expect(await bo.call('get_messages', uid)).toEqual([])
  await server.running.services.store.write(({ db }) =>
    db.updateTable('devices').set({ confirmed_at: 1 }).execute(),
  )
  expect(await cy.refusal('clear_channel', uid)).toBe('confirmation_required')
  await cy.call('login', 'Cy', PASSWORD)
  expect(await cy.call('clear_channel', uid)).toBe(true)

  await bo.call('update_channel', uid, 'schemes', 'Anyone’s', false)
  expect((await settledState(olga)).channels[channel_id]).toMatchObject({ kind: 'public' })
  expect(await cy.call('leave_channel', uid)).toEqual({ success: true })
  expect(await bo.call('delete_channel', uid)).toEqual({ success: true })
  expect(await cy.refusal('update_channel', cy.general, 'general', null, true)).toBe('forbidden')
  for (const method of ['leave_channel', 'delete_channel'])
    expect(await cy.refusal(method, cy.general)).toBe('forbidden')
})

it('pages by offset and time, and finds the first unread message', async () => {
  const [di, ed] = [await member('Di'), await server.join('Ed')]
  const { uid } = await di.call('create_channel', 'history')
  await di.call('invite_user', uid, 'Ed')
  const sent = []
  for (let n = 0; n < 33; n++) {
    sent.push(await ed.say(`n${n}`, idOf(uid)))
    while (Date.now() === sent[n]!.created_at) await new Promise(setImmediate)
  }
  await ed.request('message.delete', { message_id: sent[32]!.id })
  const page = async (...args: unknown[]) =>
    (await di.call('get_messages', uid, ...args)).map(({ message }: any) => message)
  expect(await page()).toEqual(sent.slice(2, 32).map(({ text }) => text))
  expect(await page(30)).toEqual(['n0', 'n1'])
  expect(await page(1, new Date(sent[3]!.created_at).toISOString())).toEqual(['n0', 'n1'])
  expect(await di.refusal('get_messages', uid, 0, 'soon')).toBe('invalid_request')
  expect(await di.refusal('get_messages', uid, 10_001)).toBe('limit_exceeded')

  expect(await di.call('get_first_unread_message_uid', uid)).toBe(uuidOf(sent[0]!.id))
  expect(await di.call('mark_as_read', uid)).toBe(true)
  expect(await di.call('get_first_unread_message_uid', uid)).toBeNull()
})

it('shows a message that is not final as live typing, and posts it under the same uid', async () => {
  const [fay, gil, app] = [await member('Fay'), await member('Gil'), await owner()]
  const uid = await fay.call('send_message', fay.general, 'Hel', false)
  expect((await app.next('typing.changed')).text).toBe('Hel')
  expect(await fay.call('update_message_text', uid, 'Hello')).toEqual({ success: true })
  expect(
    await gil.pushed('update_message_text', ({ message }) => message === 'Hello'),
  ).toMatchObject({ uid, is_final: false })
  const unfinished = { uid, message: 'Hello', is_final: false }
  expect((await fay.call('get_messages', fay.general)).at(-1)).toMatchObject(unfinished)
  expect(await gil.refusal('update_message_text', uid, 'Mine')).toBe('not_found')
  expect(await fay.call('finalize_message', uid)).toBe(true)
  expect(await gil.pushed('new_message')).toMatchObject({ uid, message: 'Hello', is_final: true })
  expect((await gil.call('get_messages', gil.general)).at(-1).uid).toBe(uid)
  expect(await fay.refusal('update_message_text', uid, 'Late')).toBe('conflict')

  const timers = vi.spyOn(globalThis, 'setTimeout')
  onTestFinished(() => timers.mockRestore())
  await fay.call('send_message', fay.general, 'Left open', false)
  timers.mock.calls.findLast(([, ms]) => ms === 8000)![0]()
  expect((await gil.pushed('new_message')).message).toBe('Left open')
  await fay.call('send_message', fay.general, 'Last words', false)
  await fay.close()
  expect((await gil.pushed('new_message')).message).toBe('Last words')
})

it('keeps records in the caller’s own database', async () => {
  const hal = await member('Hal')
  // On a busy machine a database process takes longer to start than a peer waits.
  const warmUp = { name: 'db.query', params: { sql: 'select 1', args: [] } } as const
  await server.running.services.databases.run(idOf(hal.me.uid), warmUp)
  const { id } = await hal.call('db_insert', 'pets', { name: 'Rex', password: 'woof' })
  expect(await hal.call('db_update', 'pets', { id, age: 3 })).toMatchObject({ name: 'Rex', age: 3 })
  expect(await hal.call('db_upsert', 'pets', { name: 'Rex', age: 4 }, ['name'])).toMatchObject({
    id,
  })
  expect(await hal.call('db_get', 'pets', { age: 3 })).toBeNull()
  expect(await hal.call('db_find', 'pets', { age: 4 })).toHaveLength(1)
  expect(await hal.call('db_query', 'select age from pets where id = ?', [id])).toEqual([
    { age: 4 },
  ])
  expect(await hal.call('query', 'select * from pets')).toEqual([{ id, name: 'Rex', age: 4 }])
  expect(await hal.refusal('query', 'drop table pets')).toBe('forbidden')
  expect(await hal.refusal('db_delete', 'pets')).toBe('invalid_request')
  expect(await hal.call('db_delete', 'pets', { id })).toBe(true)
  expect(await hal.call('db_delete', 'pets', { id })).toBe(false)
})

it('runs a channel’s terminal as its container', async (context) => {
  const [ivy, olga] = [await member('Ivy', 'admin'), await owner()]
  expect(await ivy.call('get_container_status', ivy.general)).toBe('off')
  expect(await ivy.refusal('start_container', ivy.general)).toBe('forbidden')
  needSandbox(context)
  await olga.request('terminal.configure', { enabled: true })
  expect(await ivy.call('start_container', ivy.general)).toBe(true)
  expect(await ivy.call('get_container', ivy.general)).toMatchObject({
    status: 'running',
    memory: '256m',
  })
  const output = ivy.call('write_container', ivy.general, 'echo $((6*7))\n', 99)
  await expect
    .poll(async () => (await olga.request('terminal.read', { channel_id: olga.general })).output)
    .toContain('42')
  expect(await ivy.call('stop_container', ivy.general)).toBe(true)
  expect(await output).toContain('42')
})

it('parses any frame or time, or refuses it', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.json())
  const time = fc.integer({ min: 1e11, max: 4e12 })
  const property = fc.property(text, fc.array(text), time, (noise, args, at) => {
    const frame = parseFrame(JSON.stringify({ callId: at, method: 'echo', args }))
    expect([frame.callId, frame.read()]).toEqual([at, { method: 'echo', args }])
    const iso = new Date(at).toISOString()
    expect([iso, iso.replace('T', ' ').slice(0, -1), at].map(parseTime)).toEqual([at, at, at])
    for (const parse of [() => parseFrame(noise).read(), () => parseTime(noise)]) {
      try {
        parse()
      } catch (error) {
        expect(error).toBeInstanceOf(ParlorError)
      }
    }
  })
  fc.assert(property, { seed: 1 })
})
