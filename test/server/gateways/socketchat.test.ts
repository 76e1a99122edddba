import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { connect } from 'node:tls'
import fc from 'fast-check'
import { expect, it, onTestFinished, vi } from 'vitest'
import { ParlorError } from '../../../protocol/errors'
import { nameIn, standIn } from '../../../server/gateways/socketchat/addresses'
import { formatLine, parseLine } from '../../../server/gateways/socketchat/wire'
import { withToken } from '../../support/bots'
import { shareGateways, startGateways, type GatewayServer } from '../../support/gateways'
import { startMailbox } from '../../support/mailbox'
import { PASSWORD } from '../../support/server'

const server = shareGateways(['socketchat'], { limits: { datagram_calls: 1 } })
const at = (name) => `${name}@parlor.invalid`
const real = (name) => `${name}@example.org`
const applicant = { username: 'nia', email: 'nia@example.org', password: PASSWORD }

async function dial(on: GatewayServer = server) {
  const peer = await on.tcp('socketchat')
  const of = (wanted) => peer.nextJson(({ type }) => type === wanted)
  return Object.assign(peer, {
    of,
    ask: (frame, answer = frame.type) => (peer.send(frame), of(answer)),
    voice: (event, name) => peer.send({ type: 'voice', event, details: { email: real(name) } }),
  })
}

const login = (username) => ({
  type: 'login',
  details: { username, email: '', password: PASSWORD },
})

async function enter(name: string, on: GatewayServer = server) {
  await on.addUser(name)
  const peer = await dial(on)
  expect((await peer.ask(login(name))).event).toBe('success')
  return peer
}

async function udp(port: number) {
  const socket = createSocket('udp4')
  const heard: string[] = []
  socket.on('message', (packet) => heard.push(String(packet)))
  onTestFinished(() => void socket.close())
  await once(socket.bind(0, '127.0.0.1'), 'listening')
  const send = (text) => new Promise((sent) => socket.send(text, port, '127.0.0.1', sent))
  return { heard, send }
}

it('registers with a mailed code, times calls out, and speaks TLS', async () => {
  const mailbox = await startMailbox()
  const limits = { ringing_ms: 150, datagram_silence_ms: 50 }
  const own = await startGateways([], { smtp: mailbox.account, limits })
  const owner = await own.join('Olga', 'owner')
  await owner.request('gateway.configure', { name: 'socketchat', enabled: true, port: 0 })
  const nia = await dial(own)
  const register = { type: 'registration', details: applicant }
  expect((await nia.ask(register)).message).toContain('needs an invite')
  await owner.request('server.update', { joining: 'open' })
  expect(await nia.ask(register, 'otp')).toEqual({
    event: 'sent',
    type: 'otp',
    message: 'OTP sent to nia@example.org',
  })
  const verify = { type: 'verify', otp: (await mailbox.next()).code }
  expect(verify.otp).toMatch(/^\d{4}$/)
  expect((await (await dial(own)).ask(verify)).event).toBe('failed')
  expect((await nia.ask({ type: 'verify', otp: '123' })).event).toBe('failed')
  expect(await nia.ask(verify)).toEqual({ event: 'success', type: 'verify' })
  expect((await nia.ask({ type: 'users' }, 'general')).event).toBe('invalid')
  expect((await nia.ask(register)).event).toBe('invalid')
  expect(await nia.ask({ type: 'login', details: { ...applicant, username: null } })).toEqual({
    event: 'success',
    type: 'login',
    details: { username: 'nia', email: 'nia@example.org', friends: [] },
  })

  const eager = await dial(own)
  for (const [email, digits] of [
    ['e@example.org', 4],
    ['E@example.org', 4],
    ['e@Example.org', 6],
  ]) {
    await eager.ask({ ...register, details: { ...applicant, username: 'e', email } }, 'otp')
    expect((await mailbox.next()).code.length).toBe(digits)
  }

  const oz = await enter('oz', own)
  nia.voice('call', 'oz')
  expect((await oz.of('voice')).event).toBe('request')
  expect(await nia.of('voice')).toMatchObject({ event: 'time', details: { email: real('oz') } })
  expect(await oz.of('voice')).toMatchObject({ event: 'time', details: { email: real('nia') } })
  Object.assign(own.running.services.limits, { ringing_ms: 30_000 })
  nia.voice('call', 'oz')
  oz.voice('call', 'nia')
  for (const side of [nia, oz]) await side.nextJson(({ event }) => event === 'accept')
  for (const side of [nia, oz]) await side.nextJson(({ event }) => event === 'reject')

  await owner.request('gateway.configure', { name: 'socketchat', tls: true })
  const secure = connect(own.portOf('socketchat'), '127.0.0.1', { rejectUnauthorized: false })
  onTestFinished(() => void secure.destroy())
  secure.end(formatLine(login('nia')))
  expect(JSON.parse(String(await once(secure, 'data'))).event).toBe('success')
})

it('registers without mail, logs in and out, and refuses bad lines', async () => {
  await (await server.join('Olga', 'owner')).request('server.update', { joining: 'open' })
  const nia = await dial()
  await nia.dribble('{"type":\r\n')
  expect((await nia.of('general')).event).toBe('invalid')
  const sent = await nia.ask({ type: 'registration', details: applicant }, 'otp')
  expect(sent.message).toContain('sends no mail')
  expect((await nia.ask({ type: 'verify', otp: '0' })).event).toBe('success')
  expect((await nia.ask(login(''))).event).toBe('failed')
  expect((await nia.ask(login('nobody'))).event).toBe('failed')
  nia.send([login('nia'), { type: 'users' }, { type: 'logout' }].map(formatLine).join(''))
  expect((await nia.of('login')).event).toBe('success')
  expect((await nia.of('users')).details).toContainEqual({ username: 'Olga', email: at('Olga') })
  expect(await nia.of('logout')).toEqual({ event: 'success', type: 'logout' })
  expect((await nia.ask(login('Olga'))).details.email).toBe('olga@example.org')
})

it('carries global and personal messages, and keeps personal ones until a login', async () => {
  const ada = await server.join('Ada')
  const [ann, bo] = [await enter('ann'), await enter('bo')]
  const details = { message: 'grüß\n😀', media: 'https://example.org/a.png', time: 1 }
  const arrived = { ...details, from: real('ann') }
  ann.send({ event: 'global', type: 'message', details })
  expect(await bo.of('message')).toEqual({ event: 'global', type: 'message', details: arrived })
  await ada.next('message.created', ({ message }) => message.text.endsWith(details.media))
  expect(String(bo.bytes)).toMatch(/^[\n -~]+$/)

  const personal = (to, more = {}) =>
    ann.ask({ event: 'personal', type: 'message', details: { ...details, to, ...more } })
  const { event, id } = await personal(real('bo'))
  expect(event).toBe('sent')
  expect((await bo.of('message')).details).toEqual({ ...arrived, id })
  expect((await personal(real('nobody'))).event).toBe('failed')
  expect((await personal(at('bo'), { media: 'javascript:1' })).event).toBe('invalid')

  await bo.ask({ type: 'logout' })
  for (const message of ['one', 'two']) await personal(at('bo'), { message, media: null })
  expect((await bo.ask(login('bo'))).details.friends).toEqual([
    { username: 'ann', email: real('ann') },
  ])
  for (const text of ['one', 'two']) expect((await bo.of('message')).details.message).toBe(text)
  await bo.ask({ type: 'logout' })
  await bo.ask(login('bo'))
  await ada.say('from the app')
  expect((await bo.of('message')).details).toMatchObject({
    message: 'from the app',
    from: at('Ada'),
  })
  expect(String(bo.bytes)).not.toMatch(/ada@example/)
})

it('takes real addresses, gives back the one used, and shows only those of its own users', async () => {
  const [uma, val, wes] = [await server.join('uma'), await enter('val'), await enter('wes')]
  const listed = async (peer) =>
    (await peer.ask({ type: 'users' })).details.map(({ email }) => email)
  const write = (peer, to) => {
    peer.send({ event: 'personal', type: 'message', details: { to, message: 'hi' } })
    return peer.nextJson(({ type, event }) => type === 'message' && event !== 'personal')
  }
  expect(await listed(val)).toEqual(expect.arrayContaining([at('uma'), real('wes')]))
  expect((await write(val, 'Uma@example.org')).event).toBe('sent')
  const { message } = await uma.next('message.created', ({ message }) => message.text === 'hi')
  await val.ask({ type: 'logout' })
  await uma.say('hello', message.channel_id)
  await val.ask(login('val'))
  expect((await val.of('message')).details.from).toBe('Uma@example.org')
  expect(await listed(wes)).toContain(at('uma'))

  await write(wes, at('val'))
  expect((await val.of('message')).details.from).toBe(real('wes'))
  await write(val, real('wes'))
  expect((await wes.of('message')).details.from).toBe(at('val'))

  const { token: password } = await withToken(server, uma, {
    permissions: ['view', 'send', 'direct'],
  })
  const program = await dial()
  await program.ask({ type: 'login', details: { username: 'uma', password } })
  expect((await listed(program)).join()).not.toContain('@example')
  expect((await write(program, real('wes'))).event).toBe('sent')
  expect((await uma.refusal('gateway.addresses', {})).code).toBe('conflict')
})

it('relays the packets of an accepted call, for those two only', async () => {
  const [cy, di, ed, flo] = await Promise.all(['cy', 'di', 'ed', 'flo'].map((name) => enter(name)))
  const voice = (event, name) => ({ type: 'voice', event, details: { email: real(name) } })
  await server.addUser('away')
  cy.voice('call', 'away')
  expect(await cy.of('voice')).toEqual(voice('offline', 'away'))
  cy.voice('call', 'di')
  expect(await di.of('voice')).toEqual(voice('request', 'cy'))
  di.voice('reject', 'cy')
  expect(await cy.of('voice')).toEqual(voice('reject', 'di'))

  cy.voice('call', 'di')
  await di.of('voice')
  di.voice('accept', 'cy')
  const [here, there] = [(await cy.of('voice')).details, (await di.of('voice')).details]
  expect(here).toEqual({ ip: '127.0.0.1', port: expect.any(Number) })
  const [one, other, third] = [await udp(here.port), await udp(there.port), await udp(here.port)]
  await one.send('hello')
  await vi.waitFor(async () => (await other.send('hi'), expect(one.heard).toContain('hi')))
  await third.send('intruding')
  await one.send('x'.repeat(8193))
  await one.send('last')
  await vi.waitUntil(() => other.heard.includes('last'))
  expect([...other.heard.filter((text) => text !== 'hello'), ...third.heard]).toEqual(['last'])

  ed.voice('call', 'cy')
  expect(await ed.of('voice')).toMatchObject(voice('failed', 'cy'))
  ed.voice('call', 'flo')
  await flo.of('voice')
  flo.voice('accept', 'ed')
  expect((await ed.of('voice')).message).toContain('at most 1 calls')

  di.socket.resetAndDestroy()
  expect(await cy.of('voice')).toEqual(voice('reject', 'di'))
  const freed = createSocket('udp4').bind(here.port, '127.0.0.1')
  await once(freed, 'listening')
  freed.close()
})

it('fails a call to or from the app, and rings only what can answer', async () => {
  const [gil, hal, ivy] = [await enter('gil'), await server.join('hal'), await enter('ivy')]
  const user_id = hal.snapshot.users.find(({ username }) => username === 'gil')!.id
  const failed = { reason: 'failed', cause: 'no_audio_format' }
  gil.voice('call', 'hal')
  expect((await gil.of('voice')).message).toContain('defines no audio format')
  const { message } = await hal.next('message.created', ({ message }) => !!message.call)
  expect((await hal.request('message.get', { message_id: message.id })).message.call).toMatchObject(
    failed,
  )
  await hal.request('call.request', { user_id })
  expect(await hal.next('call.ended')).toMatchObject(failed)
  expect((await gil.of('message')).details.message).toContain('defines no audio format')

  const app = await server.signIn('gil')
  const call = await hal.request('call.request', { user_id })
  await app.request('call.reject', call)
  ivy.voice('call', 'gil')
  expect((await gil.of('voice')).details.email).toBe(real('ivy'))
  expect((await app.eventsSoFar()).filter(({ type }) => type === 'call.ringing')).toHaveLength(1)
})

it('parses any line or refuses it, and writes any text as one line of ASCII', () => {
  const type = fc.constantFrom('login', 'verify', 'message', 'voice', 'registration', 'other')
  const frame = fc.record({
    type,
    event: fc.constantFrom('global', 'call'),
    details: fc.jsonValue(),
  })
  const property = fc.property(fc.string({ unit: 'binary' }), frame, (text, request) => {
    expect(formatLine({ text })).toMatch(/^[ -~]+\n$/)
    expect(JSON.parse(formatLine({ text }))).toEqual({ text })
    expect(nameIn(standIn(text))).toBe(text)
    for (const line of [text, formatLine(request)]) {
      try {
        parseLine(line).read()
      } catch (error) {
        expect(error).toBeInstanceOf(ParlorError)
      }
    }
  })
  fc.assert(property, { seed: 1 })
})
