import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { connect } from 'node:net'
import fc from 'fast-check'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { limits } from '../../protocol/limits'
import { createLog } from '../../server/log'
import { BuiltInRelay } from '../../server/media/relay/built-in'
import type { ServerOptions } from '../../server/options'
import { startTestServer } from '../support/server'
import { CLASS, TurnClient, type Login } from '../support/turn-client'

const CHANNEL = 0x4000
const socket = { id: 'socket', host: '127.0.0.1', port: null }

async function relayServer(options?: Partial<ServerOptions>) {
  const server = await startTestServer(options)
  const loginOf = (user: string) => server.running.services.relay.iceServers(user, socket)[0]!
  const open = (transport: 'udp' | 'tcp', login: Login = loginOf('ada')) =>
    TurnClient.open(server.running.port, transport, login)
  async function linked(transport: 'udp' | 'tcp') {
    const [ada, bob] = [await open(transport), await open(transport, loginOf('bob'))]
    const [adaAt, bobAt] = [await ada.allocate(), await bob.allocate()]
    expect([await ada.permit(bobAt), await bob.permit(adaAt)]).toEqual([0, 0])
    return { ada, bob, adaAt, bobAt }
  }
  return { server, loginOf, open, linked }
}

/** A UDP service of the test's own, which notes what it gets and answers in capitals. */
async function service(port = 0) {
  const got: string[] = []
  const udp = createSocket('udp4').on('message', (bytes, from) => {
    got.push(String(bytes))
    udp.send(String(bytes).toUpperCase(), from.port, from.address)
  })
  await once(udp.bind(port, '127.0.0.1'), 'listening')
  onTestFinished(() => void udp.close())
  return { got, at: { ip: '127.0.0.1', port: udp.address().port } }
}

describe.each(['udp', 'tcp'] as const)('over %s', (transport) => {
  it('tells anyone their address, and gives only members a relay', async () => {
    const { open, loginOf } = await relayServer()
    const stranger = await open(transport, {})
    expect((await stranger.ask('BINDING')).get('XOR_MAPPED_ADDRESS')).toMatchObject({
      ip: '127.0.0.1',
      port: stranger.localPort,
    })
    for (const login of [
      { ...loginOf('ada'), credential: 'wrong' },
      { ...loginOf('ada'), username: loginOf('bob').username },
      { username: 'constructor', credential: String(Object) },
      { username: '__proto__', credential: '[object Object]' },
    ]) {
      expect((await (await open(transport, login)).allocate()).code).toBe(401)
    }
  })

  it('carries data of every length, by indication and by padded channel', async () => {
    const { ada, bob, adaAt, bobAt } = await (await relayServer()).linked(transport)
    ada.send(bobAt, 'hello')
    await expect.poll(() => bob.heard).toMatchObject([{ from: { port: adaAt.port } }])
    expect([await ada.bind(CHANNEL, bobAt), await bob.bind(CHANNEL, adaAt)]).toEqual([0, 0])
    const texts = ['a', 'bb', 'ccc', 'dddd', 'eeeee']
    for (const text of texts) ada.send(CHANNEL, text)
    await expect.poll(() => bob.texts).toEqual(['hello', ...texts])
    expect(bob.heard.at(-1)!.from).toBe(CHANNEL)
  })

  it('reaches nothing else on its host, by permission, channel or connection', async () => {
    const { ada, bob, bobAt } = await (await relayServer()).linked(transport)
    const { at, got } = await service()
    await ada.permit(at)
    expect(await ada.bind(CHANNEL, at)).toBe(403)
    expect((await ada.ask('CONNECT', { XOR_PEER_ADDRESS: at })).code).toBe(403)
    expect((await ada.ask('CONNECT', { XOR_PEER_ADDRESS: bobAt })).code).toBe(403)
    ada.send(at, 'by indication')
    ada.send(CHANNEL, 'by channel')
    ada.send(bobAt, 'last')
    await expect.poll(() => bob.texts).toEqual(['last'])
    expect(got).toEqual([])
  })

  it('goes on through garbage and damaged messages', async () => {
    const { server, open, linked } = await relayServer()
    const { ada, bob, bobAt } = await linked(transport)
    const sound = ada.encode('CHANNEL_BIND', { CHANNEL_NUMBER: CHANNEL, XOR_PEER_ADDRESS: bobAt })
    const damaged = fc
      .array(fc.tuple(fc.nat(sound.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 })
      .map((hits) => sound.map((byte, at) => hits.find(([place]) => place === at)?.[1] ?? byte))
    const garbage = fc.oneof(damaged, fc.uint8Array({ maxLength: 200 }))
    for (const bytes of fc.sample(garbage, { seed: 5, numRuns: 150 })) {
      const client = await open(transport)
      await client.allocate()
      await client.ask('REFRESH', { LIFETIME: bytes.length % 4 === 0 ? 0 : 600 })
      client.write(bytes)
    }
    ada.send(bobAt, 'still here')
    await expect.poll(() => bob.texts).toContain('still here')
    expect((await (await server.join('Cy')).say('and chat')).seq).toBe(1)
  })
})

it('serves no Allocate that dodges the signature', async () => {
  const client = await (await relayServer()).open('udp')
  await client.ask('REFRESH')
  const before = client.answers.length
  const wanted = { REQUESTED_TRANSPORT: 17 }
  for (const cls of [CLASS.INDICATION, CLASS.SUCCESS, CLASS.ERROR]) {
    client.write(client.encode('ALLOCATE', wanted, { cls, key: null }))
  }
  const oneByte = { ...wanted, MESSAGE_INTEGRITY_SHA256: Uint8Array.of(0) }
  client.write(client.encode('ALLOCATE', oneByte, { key: null }))
  expect((await client.ask('REFRESH')).code).toBe(437)
  expect(client.answers.length).toBe(before + 1)
})

it('honours an expired credential for as long as its call can last, and no longer', async () => {
  const { server, open } = await relayServer({ limits: { relay_credential_ms: -1000 } })
  const [ada, bob] = [await server.join('Ada'), await server.join('Bob')]
  const { call_id } = await ada.request('call.request', { user_id: bob.id })
  await bob.request('call.accept', { call_id })
  const [login] = (await ada.next('call.accepted')).ice_servers
  const client = await open('udp', login)
  expect((await client.allocate()).code).toBe(0)
  expect((await client.ask('REFRESH')).code).toBe(0)

  const { relay } = server.running.services
  relay.iceServers(ada.id, socket)
  ada.ws.close()
  await expect.poll(async () => (await (await open('udp', login)).allocate()).code).toBe(401)
  expect((await client.ask('REFRESH')).code).toBe(0)
  relay.release(ada.id, socket.id)
  expect((await client.ask('REFRESH')).code).toBe(401)
})

it('refuses a credential once its socket has signed out', async () => {
  const { server, open } = await relayServer()
  const [ada, bob] = [await server.join('Ada'), await server.join('Bob')]
  const { call_id } = await ada.request('call.request', { user_id: bob.id })
  await bob.request('call.accept', { call_id })
  const client = await open('udp', (await ada.next('call.accepted')).ice_servers[0])
  expect((await client.allocate()).code).toBe(0)
  await ada.request('auth.logout')
  await expect.poll(async () => (await client.ask('REFRESH')).code).toBe(401)
})

it('honours a credential after a restart', async () => {
  const { server, loginOf, open } = await relayServer()
  const login = loginOf('ada')
  await server.restart()
  expect((await (await open('tcp', login)).allocate()).code).toBe(0)
})

it('caps allocations for each user and in all, and frees those that end', async () => {
  const { open, loginOf } = await relayServer({
    limits: { relay_allocations_per_user: 2, relay_allocations: 3 },
  })
  const codeFor = async (user: string) => (await (await open('udp', loginOf(user))).allocate()).code
  const [udp, tcp] = [await open('udp'), await open('tcp')]
  await Promise.all([udp.allocate(), tcp.allocate()])
  expect([await codeFor('ada'), await codeFor('bob'), await codeFor('cy')]).toEqual([486, 0, 486])
  await udp.ask('REFRESH', { LIFETIME: 0 })
  expect(await codeFor('ada')).toBe(0)
  tcp.close()
  await expect.poll(() => codeFor('cy')).toBe(0)
})

it.each(['relay_bytes_per_second_per_user', 'relay_bytes_per_second'])(
  'drops what is beyond %s',
  async (limit) => {
    vi.useFakeTimers({ toFake: ['performance'] })
    onTestFinished(() => void vi.useRealTimers())
    const { ada, bob, bobAt } = await (await relayServer({ limits: { [limit]: 10 } })).linked('tcp')
    for (const text of ['1234', '5678', 'over', '90']) ada.send(bobAt, text)
    await expect.poll(() => bob.texts).toEqual(['1234', '5678', '90'])
    vi.advanceTimersByTime(1000)
    ada.send(bobAt, 'later')
    await expect.poll(() => bob.texts).toContain('later')
  },
)

it('leads to the forwarder, and to no other port at its address', async () => {
  const [forwarder, neighbour] = [await service(), await service()]
  const { port } = (await startTestServer({ relay: false })).running
  const relay = new BuiltInRelay({
    bound: { ip: '127.0.0.1', port },
    forwarder: forwarder.at,
    secret: 'secret',
    limits,
    log: createLog(),
  })
  await relay.listen()
  onTestFinished(() => relay.close())
  const ada = await TurnClient.open(port, 'udp', relay.iceServers('ada', socket)[0])
  await ada.allocate()
  expect(await ada.permit(forwarder.at)).toBe(0)
  ada.send(neighbour.at, 'not for you')
  ada.send(forwarder.at, 'hello')
  await expect.poll(() => ada.heard).toMatchObject([{ from: forwarder.at, text: 'HELLO' }])
  expect(neighbour.got).toEqual([])
})

it('chats, and relays over TCP, when its UDP port is taken', async () => {
  const { server, loginOf, open } = await relayServer()
  await server.stop()
  const { port } = (await service(server.running.port)).at
  await server.start()
  expect(server.logs.join()).toContain(`Cannot listen on UDP port ${port}`)
  expect(loginOf('ada').urls).toEqual([`turn:127.0.0.1:${port}?transport=tcp`])
  expect((await (await open('tcp')).allocate()).code).toBe(0)
  expect((await (await server.join('Ada')).say('hello')).seq).toBe(1)
})

it('shares its port with TLS, and hangs up on a caller who says nothing and leaves', async () => {
  const { server, open } = await relayServer({ tls: true })
  expect((await (await open('tcp')).allocate()).code).toBe(0)
  expect((await (await server.join('Ada')).say('hello')).seq).toBe(1)
  await once(connect(server.running.port, '127.0.0.1').end().resume(), 'close')
})
