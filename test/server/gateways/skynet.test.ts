import { decode, encode } from 'cborg'
import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import { ParlorError } from '../../../protocol/errors'
import { cborEvent, parseCborCommand } from '../../../server/gateways/skynet/cbor'
import { eventOf, parseCommand } from '../../../server/gateways/skynet/wire'
import { shareGateways } from '../../support/gateways'

const server = shareGateways(['skynet'])

async function dial(...channels: unknown[]) {
  const peer = await server.ws('skynet', '/connect/')
  const ask = (command) => (peer.send(command), peer.nextJson(({ type }) => type !== 'message'))
  const event = () => peer.nextJson(({ type }) => type === 'message')
  const send = (channel, message, more = {}) => ask({ ...more, type: 'message', channel, message })
  const heard = () =>
    peer.frames
      .map((one) => JSON.parse(one))
      .flatMap((f) => (f.type === 'message' ? f.message : []))
  for (const channel of channels) await ask({ type: 'open', channel })
  return { ask, event, send, heard }
}

it('opens, closes, sends and logs', async () => {
  const [a, b, all] = [await dial(42), await dial('42'), await dial('*', 42)]
  const opened = { type: 'result', for: 'open', channels: [42] }
  expect(await a.ask({ type: 'open', channel: 42 })).toEqual(opened)
  const result = await b.send(42, 'Hello,\tWorld!\n', { hops: 1, ID: 'mine', parlor_sender: 'x' })
  expect(result).toMatchObject({ type: 'result', for: 'message', channel: 42, hops: 1 })
  const event = await a.event()
  expect(event).toEqual({ ...result, type: 'message', for: undefined })
  expect(event).toMatchObject({
    time: expect.any(Number),
    parlor_sender: expect.stringMatching(/^Guest/),
  })
  expect(event.ID).not.toBe('mine')
  expect(await a.ask({ type: 'close', channel: 42 })).toMatchObject({ for: 'close', channels: [] })
  await b.send(42, { n: 2 })
  await b.send('42', 3)
  const { log } = await all.ask({ type: 'log' })
  expect(log.map(({ message }) => message)).toEqual([3, { n: 2 }, event.message])
  expect((await a.ask({ type: 'log', start: 2, end: 3 })).log).toEqual([event])
  expect((await b.ask({ type: 'log', start: -1 })).log).toEqual([event])
  expect([a.heard(), b.heard(), all.heard().length]).toEqual([[event.message], [], 3])
})

it('refuses in its own words, and goes on', async () => {
  const a = await dial()
  const invalid = { type: 'error', error: 'Invalid type for channel!' }
  expect(await a.ask({ type: 'open', channel: {} })).toEqual(invalid)
  for (const bad of ['{', '7', { type: 'dance' }, { type: 'close', channel: 1 }])
    expect(await a.ask(bad)).toEqual({ type: 'error', error: expect.any(String) })
  expect((await a.ask({ type: 'open', channel: 1 })).channels).toEqual([1])
})

it('bridges an open channel both ways, once, however many listen', async () => {
  const ada = await server.join('Ada', 'owner')
  const [a, b, c] = [await dial('general'), await dial('general', '*'), await dial('*')]
  const deaf = await dial('other')
  await a.send('general', 'up')
  await ada.say('down')
  expect(await a.event()).toMatchObject({ channel: 'general', parlor_sender: 'Ada' })
  await a.send('general', { on: true })
  const { log } = await c.ask({ type: 'log', end: 3 })
  for (const one of [b, deaf]) await one.ask({ type: 'log' })
  expect(log.map(({ message }) => message)).toEqual(expect.arrayContaining(['up', 'down']))
  for (const one of [b, c]) expect(one.heard()).toEqual(['up', 'down', { on: true }])
  expect([a.heard(), deaf.heard()]).toEqual([['down'], []])
  const { messages } = await ada.request('message.list', { channel_id: ada.general })
  expect(messages.map(({ text }) => text)).toEqual(['up', 'down', '{"on":true}'])

  const { channel } = await ada.request('channel.create', { kind: 'public', name: 'yard' })
  await ada.say('closed', channel.id)
  await ada.request('gateway.open_channel', { channel_id: channel.id, open: true })
  await ada.next('channel.member_added', ({ user_id }) => user_id !== ada.id)
  await ada.say('opened', channel.id)
  await vi.waitFor(() => expect(c.heard().slice(3)).toEqual(['opened']))
})

it('keeps guests and members’ programs apart, until a program chooses otherwise', async () => {
  const bo = await server.join('Bo')
  const guest = await dial('*')
  await bo.request('topic.subscribe', { topics: ['doors', '*'] })
  await bo.request('topic.subscribe', { topics: ['bell'], guests: true })
  await bo.request('topic.publish', { topic: 'doors', data: 'the code' })
  await bo.request('topic.publish', { topic: 'doors', data: 'welcome', guests: true })
  expect(await guest.event()).toMatchObject({ message: 'welcome', parlor_sender: 'Bo' })
  expect(JSON.stringify(await guest.ask({ type: 'log' }))).not.toContain('the code')
  await guest.send('doors', 'unlock')
  await guest.send('bell', 'ring')
  expect(await bo.next('topic.message')).toMatchObject({ data: 'ring', source: { guest: true } })
  const total = async (guests) => (await bo.request('topic.log', { topic: 'doors', guests })).total
  expect([await total(false), await total(true)]).toEqual([2, 3])
})

it('speaks CBOR, and keeps a Lua table whole', async () => {
  const json = await dial(7)
  const [a, b] = [await server.ws('skynet', '/connect'), await server.ws('skynet', '/connect')]
  b.send(encode(['open', 7]))
  b.send(encode(['close', 8]))
  b.send(Uint8Array.of(0x82))
  const next = async () => decode(await b.nextBytes(), { useMaps: true })
  expect(await next()).toEqual(['error', 'deserialization_failure', expect.any(String)])
  const table = new Map<unknown, unknown>([
    [5, Uint8Array.of(104, 105)],
    ['x', 1.5],
  ])
  a.send(encode(['message', { channel: 7, message: table, hops: 1 }]))
  const [type, keys] = await next()
  expect([type, keys.get('message'), keys.get('hops')]).toEqual(['message', table, 1])
  expect((await json.event()).message).toEqual({ 5: 'hi', x: 1.5 })
  await json.send(7, 'back')
  expect((await next())[1].get('message')).toBe('back')
  expect(a.frames).toEqual([])
})

it('reads back any message in both dialects, and refuses the rest cleanly', () => {
  const run = { seed: 5, numRuns: 150 }
  const channels = fc.oneof(fc.string(), fc.nat())
  const messages = fc
    .json({ maxDepth: 3 })
    .map((text) => JSON.parse(JSON.stringify(JSON.parse(text))))
  fc.assert(
    fc.property(channels, messages, (channel, message) => {
      const stamped = { channel, message, extra: {}, id: 'a', at: 0, sender: 'b' }
      const read = { type: 'message', posting: { channel, message, extra: {} } }
      expect(parseCommand(JSON.stringify(eventOf(stamped)))).toEqual(read)
      expect(parseCborCommand(cborEvent(stamped))).toEqual(read)
    }),
    run,
  )
  fc.assert(
    fc.property(fc.uint8Array(), fc.json(), (bytes, text) => {
      expect(() => parseCborCommand(bytes)).toThrow(ParlorError)
      expect(() => parseCommand(text)).toThrow(ParlorError)
    }),
    run,
  )
})
