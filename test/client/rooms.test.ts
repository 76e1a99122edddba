import { expect, it } from 'vitest'
import { eventually, install } from '../support/installation'
import { startTestServer } from '../support/server'

async function scene() {
  const server = await startTestServer()
  await server.addUser('Ann')
  await server.addUser('Bo')
  const [ann, bo] = [await install(server, 'Ann'), await install(server, 'Bo')]
  const user_ids = [bo.view.me.id]
  const { channel } = await ann.client.request('group.create', { user_ids, name: 'Trip' })
  const present = (app) => app.view.rooms[channel.id]?.participants ?? []
  return { server, ann, bo, id: channel.id, present }
}

it('takes its seat again after a restart of the server, as muted as it was, and rings nobody', async () => {
  const { server, ann, bo, id, present } = await scene()
  await ann.client.rooms.join(id, {})
  await bo.client.rooms.join(id, {})
  await server.stop()
  await eventually(() => bo.view.seat.state).toBe('rejoining')
  bo.client.rooms.update({ muted: true })
  await ann.goOffline()

  await server.start()
  await bo.goOnline()
  await eventually(() => present(bo)).toMatchObject([{ muted: true }])
  expect(bo.view.rooms[id].ringing_ids).toEqual([])
  await ann.goOnline()
  await eventually(() => present(bo)).toHaveLength(2)
  ann.client.rooms.signal(bo.view.seat.session_id, 'hello')
  await eventually(() => bo.pushes).toContainEqual(
    expect.objectContaining({
      type: 'voice_signal',
      from: ann.view.seat.session_id,
      data: 'hello',
    }),
  )
})

it('does not take the seat back from the device that the user has moved to', async () => {
  const { server, ann, id, present } = await scene()
  const desktop = await install(server, 'Ann')
  await ann.client.rooms.join(id, {})
  await ann.goOffline()
  await desktop.client.rooms.join(id, {})
  await ann.goOnline()
  expect(ann.view.seat).toMatchObject({ state: 'lost', reason: 'moved' })
  expect(present(ann)).toMatchObject([{ session_id: desktop.view.seat.session_id }])
})

it('leaves a seat that the server has not confirmed yet', async () => {
  const { ann, id, present } = await scene()
  const joining = ann.client.rooms.join(id, {})
  ann.client.rooms.leave()
  await joining
  await ann.client.request('channel.list', {})
  expect([ann.view.seat, present(ann)]).toEqual([{ state: 'idle' }, []])
})

it('is busy to a caller while in a room', async () => {
  const { ann, bo, id } = await scene()
  await ann.client.rooms.join(id, {})
  await bo.client.calls.start(ann.view.me.id)
  await eventually(() => bo.view.call).toMatchObject({ state: 'ended', reason: 'busy' })
})
