import { once } from 'node:events'
import { expect, it, onTestFinished } from 'vitest'
import { WebSocketServer } from 'ws'
import { eventually, install, Installation } from '../support/installation'
import { startTestServer } from '../support/server'

async function scene() {
  const server = await startTestServer()
  const bo = await server.join('Bo')
  await server.addUser('Ann')
  return { server, bo, ann: await install(server, 'Ann') }
}

/** Greets as `server`, and refuses every request with `failure`. */
async function startRefuser(server, failure) {
  const sockets = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  onTestFinished(() => void sockets.close())
  sockets.on('connection', (socket) => {
    const send = (envelope) => socket.send(JSON.stringify(envelope))
    send({ type: 'server.greeting', payload: { ...server, version: '1', limits: {} } })
    socket.on('message', (data) =>
      send({ type: 'error', request_id: JSON.parse(data).request_id, payload: failure }),
    )
  })
  await once(sockets, 'listening')
  return { url: `http://127.0.0.1:${sockets.address().port}`, pin: null }
}

it.each([0, -1, 2 ** 31])('does not spin when told to retry after %d ms', async (wait) => {
  const server = { id: 's', name: 'Faulty', joining: 'invite', mail: false }
  const failure = { code: 'unavailable', message: 'Later.', retry_after_ms: wait }
  const app = new Installation()
  const address = await startRefuser(server, failure)
  app.records = [{ id: 'a', address, hosted: false, identity: { server, me: { id: 'ann' } } }]
  app.tokens.set('a', 'token')
  const started = Date.now()
  await app.start()
  await app.until('offline')
  expect(app.view.status.retry_at - started).toBeGreaterThanOrEqual(250)
  expect(app.view.status.retry_at - Date.now()).toBeLessThan(2 ** 30)
})

it('does not bring back a sent message because its cache could not be written', async () => {
  const { ann } = await scene()
  await ann.goOffline()
  await ann.client.outbox.add({ channel_id: ann.general, text: 'sent' })
  ann.diskFault = new Error('database or disk is full')
  await ann.goOnline()
  await eventually(() => ann.view.outbox).toEqual([])
  await ann.texts()
  await ann.goOffline()
  ann.diskFault = null
  await ann.restart()
  expect(ann.view.outbox).toEqual([])
})

it('follows its server to a new address that it cannot write down', async () => {
  const { server, ann } = await scene()
  await ann.goOffline()
  const { records } = ann
  Object.defineProperty(ann, 'records', {
    get: () => records,
    set: () => {
      throw new Error('no space left on device')
    },
  })
  ann.accounts.move(records[0].id, { url: server.url, pin: null })
  await ann.until('online')
  expect(ann.troubles).toHaveLength(1)
})
