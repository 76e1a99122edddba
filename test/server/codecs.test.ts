import { once } from 'node:events'
import fc from 'fast-check'
import { expect, it, onTestFinished } from 'vitest'
import { WebSocket } from 'ws'
import { decodeFrame, encodeFrame } from '../../protocol/codecs'
import {
  decodeRequest,
  decodeServerFrame,
  MESSAGES_PATH,
  SOCKET_PATH,
} from '../../protocol/envelope'
import { ParlorError } from '../../protocol/errors'
import { decodeBinary, encodeBinary, eventFrame } from '../../server/transport/binary'
import { startTestServer } from '../support/server'

const SEEDED = { seed: 8, numRuns: 300 }
const BYTES = Buffer.from([0, 255, 32, 0xc3, 10])

/** Written apart from the codec, as a device would. */
function frame(type: string, payload: string | Buffer = '') {
  const head = Buffer.alloc(2)
  head.writeUInt16BE(Buffer.byteLength(type))
  return Buffer.concat([head, Buffer.from(type), Buffer.from(payload)])
}

async function binarySocket(url: string) {
  const ws = new WebSocket(url.replace(/^http/, 'ws') + SOCKET_PATH, ['other', 'parlor.v1.binary'])
  onTestFinished(() => ws.terminate())
  const frames: { type: string; payload: Buffer }[] = []
  ws.on('message', (data: Buffer, binary) => {
    const end = binary ? 2 + data.readUInt16BE() : 0
    frames.push({
      type: binary ? data.toString('utf8', 2, end) : 'text',
      payload: data.subarray(end),
    })
  })
  await once(ws, 'open')
  const of = (pattern: RegExp) => frames.filter(({ type }) => pattern.test(type))
  const json = (pattern: RegExp) => of(pattern).map(({ payload }) => JSON.parse(String(payload)))
  return { ws, of, json }
}

it('lays a frame out byte for byte, and reads any back', () => {
  expect([...encodeFrame({ type: 'é.', payload: BYTES })]).toEqual([0, 3, 0xc3, 0xa9, 46, ...BYTES])
  expect([...encodeFrame({ type: 'x'.repeat(258), payload: BYTES }).slice(0, 2)]).toEqual([1, 2])
  expect(() => encodeFrame({ type: 'x'.repeat(65_536), payload: BYTES })).toThrow(/65,535/)
  const types = fc.string({ unit: 'binary', minLength: 1, maxLength: 200, size: 'max' })
  fc.assert(
    fc.property(types, fc.uint8Array(), (type, payload) => {
      expect(decodeFrame(encodeFrame({ type, payload }))).toEqual({ type, payload })
    }),
    SEEDED,
  )
})

it('brings any envelope back the same through either codec', () => {
  const fields = fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 4, stringUnit: 'binary' }))
  const raw = fc.option(fc.record({ format: fc.constant('binary'), data: fc.uint8Array() }))
  fc.assert(
    fc.property(fc.stringMatching(/^[a-z._]{1,30}$/), fields, raw, (type, rest, bytes) => {
      const data = bytes && { ...bytes, data: Buffer.from(bytes.data).toString('base64') }
      const envelope = JSON.parse(JSON.stringify({ type, payload: { ...rest, ...data } }))
      const encoded = encodeBinary(envelope)
      expect(decodeBinary(encoded)).toEqual(envelope)
      if (bytes) expect(decodeFrame(encoded).payload).toEqual(bytes.data)
      const asked = { ...envelope, request_id: '1' }
      expect(decodeRequest(JSON.stringify(asked))).toEqual(asked)
      expect(decodeServerFrame(JSON.stringify([asked, envelope]))).toEqual([asked, envelope])
    }),
    SEEDED,
  )
  const crowded = { type: 'a', payload: { format: 'binary', data: 'AA==', x: 'é'.repeat(40_000) } }
  expect(decodeBinary(encodeBinary(crowded))).toEqual(crowded)
})

it('meets garbage with an envelope or a foreseen refusal', () => {
  const sound = fc.constantFrom(
    frame('echo', '{"a":[1,"b"]}'),
    frame('echo {"a":1}', BYTES),
    Buffer.from('{"type":"echo","request_id":"1","payload":{}}'),
  )
  const damaged = fc
    .tuple(sound, fc.nat(45), fc.nat(255), fc.nat(60))
    .map(([bytes, at, byte, end]) =>
      Uint8Array.from(bytes, (old, index) => (index === at ? byte : old)).subarray(0, end),
    )
  const decoders = [decodeBinary, (bytes) => decodeRequest(Buffer.from(bytes).toString())]
  fc.assert(
    fc.property(
      fc.oneof(fc.uint8Array(), damaged),
      fc.constantFrom(...decoders),
      (bytes, decode) => {
        try {
          return decode(bytes).type.length > 0
        } catch (error) {
          return error instanceof ParlorError && error.code === 'malformed'
        }
      },
    ),
    { ...SEEDED, numRuns: 2000 },
  )
})

it('encodes an event once for all binary sockets', () => {
  const json = JSON.stringify({ type: 'a', payload: {} })
  expect(eventFrame(json)).toBe(eventFrame(json))
})

it('lets a binary socket sign in, ask in order, chat, and pass raw bytes', async () => {
  const server = await startTestServer()
  const [ada, cam] = [await server.join('Ada'), await server.join('Cam')]
  await ada.request('topic.subscribe', { topics: ['cam'] })
  const { ws, of, json } = await binarySocket(server.url)
  expect(ws.protocol).toBe('parlor.v1.binary')
  const message = { channel_id: ada.general, client_id: '1', text: 'שלום' }
  for (const request of [
    frame('auth.resume', JSON.stringify({ token: cam.token })),
    frame('sync.start'),
    frame('message.send', JSON.stringify(message)),
    frame('ping'),
    Buffer.from([0, 9, 1]),
    frame('topic.subscribe', '{"topics":["cam"]}'),
    frame('address.listen'),
    frame('topic.publish {"topic":"cam"}', BYTES),
    '{"type":"echo","request_id":"t","payload":{"a":1}}',
  ]) {
    ws.send(request)
  }
  await expect
    .poll(() => json(/^text/))
    .toEqual([{ type: 'ok', request_id: 't', payload: { a: 1 } }])
  expect(json(/^(ok|error)$/).map((answer) => answer.code ?? Object.keys(answer)[0])).toEqual([
    'user',
    'cursor',
    'message',
    undefined,
    'malformed',
    'topics',
    undefined,
    'message',
  ])
  expect(json(/^server.greeting$/)).toHaveLength(1)
  expect(json(/^message.created$/)).toMatchObject([{ message: { text: 'שלום' } }])

  const binary = { format: 'binary', data: BYTES.toString('base64') } as const
  expect(await ada.next('topic.message')).toMatchObject(binary)
  await ada.request('topic.publish', { topic: 'cam', ...binary })
  await ada.request('address.send', { to: { kind: 'user', user_id: cam.id }, type: 'x', ...binary })
  await expect
    .poll(() => of(/^(topic|address).message {/).map((one) => one.payload))
    .toEqual([BYTES, BYTES])
  const fields = JSON.parse(of(/^topic.message/)[0]!.type.slice('topic.message '.length))
  expect(fields).toMatchObject({ topic: 'cam', source: { username: 'Ada' } })
})

it('echoes to a stranger in either codec, within the limits', async () => {
  const server = await startTestServer()
  const post = async (body: Buffer) => {
    const headers = { 'content-type': 'Application/X-Protobuf; v=1' }
    const answer = await fetch(server.url + MESSAGES_PATH, { method: 'POST', headers, body })
    expect(answer.headers.get('content-type')).toBe('application/x-protobuf')
    return [answer.status, Buffer.from(await answer.arrayBuffer())] as const
  }
  expect(await post(frame('echo {"a":1}', BYTES))).toEqual([200, frame('ok {"a":1}', BYTES)])
  const nested = (depth: number) => `${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`
  for (const [request, status, code] of [
    [frame('channel.list'), 401, 'unauthenticated'],
    [frame('echo', BYTES), 400, 'malformed'],
    [frame('echo', nested(32)), 400, 'limit_exceeded'],
    [frame('echo {}', Buffer.alloc(17_000)), 413, 'limit_exceeded'],
  ] as const) {
    const [got, body] = await post(request)
    expect([got, decodeBinary(body)]).toMatchObject([status, { type: 'error', payload: { code } }])
  }

  const stranger = await server.connect()
  const deep = JSON.parse(nested(31))
  const echoes = await Promise.all([deep, deep].map((one) => stranger.request('echo', one)))
  expect(echoes).toEqual([deep, deep])
  const { ws, json } = await binarySocket(server.url)
  ws.send(frame('echo {}', Buffer.alloc(17_000)))
  expect((await once(ws, 'close'))[0]).toBe(1009)
  expect(json(/^error$/)).toMatchObject([{ limit: 'frame_bytes_before_sign_in' }])
})
