import { once } from 'node:events'
import { expect, it, onTestFinished } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { SOCKET_PATH } from '../../protocol/envelope'
import { eventually, Installation, linkTo } from '../support/installation'
import { installKeyed, standing } from '../support/keys'
import { PASSWORD, startTestServer } from '../support/server'

const OFFER = 'a=fingerprint:sha-256 AA:AA'

/** Stands between one client and the test's server, and shows `alter` each event on its way down. */
async function startMeddler(server) {
  const relay = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  const meddler = { port: 0, alter: (_event) => {} }
  relay.on('connection', (client) => {
    const upstream = new WebSocket(server.url.replace('http', 'ws') + SOCKET_PATH)
    for (const socket of [client, upstream]) socket.on('error', () => {})
    client.on('message', (frame) => upstream.send(String(frame)))
    client.on('close', () => upstream.close())
    upstream.on('message', (frame) => {
      const envelopes = [JSON.parse(String(frame))].flat()
      envelopes.forEach((one) => meddler.alter(one))
      client.send(JSON.stringify(envelopes))
    })
  })
  await once(relay, 'listening')
  onTestFinished(() => relay.close())
  meddler.port = relay.address().port
  return meddler
}

/** Whatever reaches Bo has passed the meddler. */
async function scene() {
  const server = await startTestServer()
  await server.addUser('Ann')
  await server.addUser('Bo')
  const ann = await installKeyed(server, 'Ann')
  const meddler = await startMeddler(server)
  const bo = await new Installation().start()
  await bo.signIn(linkTo(server, meddler.port), 'Bo')
  await eventually(() => standing(bo)).toBe('ready')
  await eventually(() => ann.view.users[idOf(bo)].identity).toBeDefined()
  const onSignal = (change) =>
    (meddler.alter = ({ type, payload }) => type.endsWith('.signal') && change(payload))
  return { server, ann, bo, meddler, onSignal }
}

const idOf = (app) => app.view.me.id
const heard = (app) =>
  app.pushes.filter(({ type }) => type.endsWith('_signal')).map(({ data }) => data)
const proofOf = (peer, app) => app.view.peers[idOf(peer)]

async function connect(caller, callee) {
  callee.pushes.length = 0
  await caller.client.calls.start(idOf(callee))
  await eventually(() => callee.view.call.state).toBe('incoming')
  await callee.client.calls.accept()
  for (const app of [caller, callee]) await eventually(() => app.view.call.state).toBe('connected')
}

async function hangUp(one, other) {
  one.client.calls.end(false)
  await eventually(() => other.view.call.state).toBe('ended')
}

async function gather(channelId, ...apps) {
  for (const app of apps) await app.client.rooms.join(channelId, {})
  const sessions = apps.map((app) => app.view.seat.session_id)
  const listed = (app) => app.view.rooms[channelId]?.participants.map((one) => one.session_id)
  for (const app of apps) await eventually(() => listed(app)?.sort()).toEqual([...sessions].sort())
}

it('proves each signal, keeps their order, and pins the identity at the first call', async () => {
  const { ann, bo } = await scene()
  await connect(ann, bo)
  const signals = Array.from(
    { length: 30 },
    (_, index) => `${index} ${'x'.repeat(index % 3 ? 1 : 9000)}`,
  )
  for (const data of signals) ann.client.calls.signal(data)
  await eventually(() => heard(bo)).toEqual(signals)
  expect(proofOf(ann, bo)).toBe('proved')
  expect(bo.view.encryption.people).toEqual({ [idOf(ann)]: 'known' })

  const { keyring } = bo.client.encryption
  await keyring.accept(idOf(ann), keyring.safetyNumber(idOf(ann)), true)
  expect(proofOf(ann, bo)).toBe('verified')
})

it('fails a call whose fingerprint was altered, or whose signal is from another call', async () => {
  const { ann, bo, onSignal } = await scene()
  async function expectFailure() {
    ann.client.calls.signal(OFFER)
    for (const app of [bo, ann]) {
      await eventually(() => app.view.call).toMatchObject({ state: 'ended', reason: 'failed' })
    }
    expect([proofOf(ann, bo), heard(bo)]).toEqual(['forged', []])
  }

  let earlier
  onSignal((signal) => {
    earlier = signal.proof
    signal.data = signal.data.replace('AA:AA', 'EE:EE')
  })
  await connect(ann, bo)
  await expectFailure()

  onSignal((signal) => (signal.proof = earlier))
  await connect(ann, bo)
  expect(bo.view.peers).toEqual({})
  await expectFailure()

  onSignal((signal) => (signal.proof = 'no.proof.at-all'))
  await connect(ann, bo)
  await expectFailure()
})

it('drops unsigned signals after a proof, and is not reassured by a proof after an unsigned one', async () => {
  const { ann, bo, onSignal } = await scene()
  onSignal((signal) => signal.data.startsWith('bare') && delete signal.proof)
  await connect(ann, bo)
  for (const data of ['signed', 'bare', 'signed too']) ann.client.calls.signal(data)
  await eventually(() => heard(bo)).toEqual(['signed', 'signed too'])
  expect(proofOf(ann, bo)).toBe('proved')
  await hangUp(ann, bo)

  await connect(ann, bo)
  for (const data of ['bare offer', 'signed']) ann.client.calls.signal(data)
  await eventually(() => heard(bo)).toEqual(['bare offer', 'signed'])
  expect(proofOf(ann, bo)).toBe('unproved')
})

it('shows an unapproved device as not verified, and warns of a changed identity', async () => {
  const { server, ann, bo } = await scene()
  const laptop = await installKeyed(server, 'Ann')
  async function proofFrom(caller) {
    await connect(caller, bo)
    caller.client.calls.signal(OFFER)
    await eventually(() => heard(bo)).toEqual([OFFER])
    await hangUp(caller, bo)
    return proofOf(ann, bo)
  }
  expect([await proofFrom(ann), await proofFrom(laptop)]).toEqual(['proved', 'unproved'])

  await laptop.client.request('auth.confirm', { password: PASSWORD })
  await laptop.client.encryption.keyring.reset()
  expect(await proofFrom(laptop)).toBe('changed')
  const { keyring } = bo.client.encryption
  await keyring.accept(idOf(ann), keyring.safetyNumber(idOf(ann)), false)
  expect(proofOf(ann, bo)).toBe('proved')
})

it('guards a group’s call against stripped proofs, altered fingerprints and swapped sessions', async () => {
  const { ann, bo, meddler, onSignal } = await scene()
  const { channel } = await ann.client.request('group.create', { name: 'G', user_ids: [idOf(bo)] })
  const signal = (data) => ann.client.rooms.signal(bo.view.seat.session_id, data)
  const failed = { state: 'lost', reason: 'failed' }
  await gather(channel.id, ann, bo)
  signal(OFFER)
  await eventually(() => heard(bo)).toEqual([OFFER])
  expect(proofOf(ann, bo)).toBe('proved')

  onSignal((one) => delete one.proof)
  await ann.client.rooms.join(channel.id, {})
  signal('unsigned')
  await eventually(() => proofOf(ann, bo)).toBe('shut_out')

  onSignal((one) => (one.data = one.data.replace('AA:AA', 'EE:EE')))
  signal(OFFER)
  await eventually(() => bo.view.seat).toMatchObject(failed)
  expect([proofOf(ann, bo), heard(bo)]).toEqual(['forged', [OFFER]])
  await eventually(() => ann.view.rooms[channel.id]?.participants.length ?? 0).toBeLessThan(2)

  ann.client.rooms.leave()
  await gather(channel.id, ann, bo)
  const boId = idOf(bo)
  meddler.alter = ({ type, payload }) => {
    if (type === 'voice.changed') for (const one of payload.participants) one.user_id = boId
  }
  ann.client.rooms.update({ muted: true })
  await eventually(() => bo.view.seat).toMatchObject(failed)
})
