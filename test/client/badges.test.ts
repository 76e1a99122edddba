import { expect, it } from 'vitest'
import { eventually, install } from '../support/installation'
import { startTestServer } from '../support/server'

async function scene() {
  const server = await startTestServer({ rateLimit: false })
  const bo = await server.join('Bo')
  await server.addUser('Ann')
  const ann = await install(server, 'Ann')
  const badge = (id = ann.general) => eventually(() => ann.view.badges[id])
  return { server, ann, bo, badge }
}

it('counts mentions and direct messages as urgent, and only mentions while muted', async () => {
  const { ann, bo, badge } = await scene()
  const { channel } = await bo.request('dm.open', { user_id: ann.view.me.id })
  await bo.say('Anyone?')
  await bo.say('You, @ann?')
  await bo.say('Psst', channel.id)
  await badge().toEqual({ unread: 2, urgent: 1, muted: false })
  await badge(channel.id).toEqual({ unread: 1, urgent: 1, muted: false })

  const muted_until = Date.now() + 500
  await ann.client.request('channel.set_alerts', { channel_id: ann.general, muted_until })
  await eventually(() => Date.now() > muted_until && !ann.view.badges[ann.general].muted).toBe(true)
  expect(ann.view.badges[ann.general].unread).toBe(2)

  await ann.client.request('channel.set_alerts', { channel_id: ann.general, muted_until: 8e15 })
  await badge().toEqual({ unread: 1, urgent: 1, muted: true })
})

it('keeps a followed thread unread until the thread itself is read, offline too', async () => {
  const { server, ann, bo, badge } = await scene()
  const desktop = await install(server, 'Ann')
  const reply = (root, text) =>
    bo.request('message.send', {
      channel_id: bo.general,
      client_id: text,
      text,
      thread_id: root.id,
    })
  await ann.client.outbox.add({ channel_id: ann.general, text: 'Mine' })
  const { message: mine } = await bo.next('message.created')
  const other = await bo.say('Not hers')
  ann.news.length = 0
  await reply(other, 'unfollowed')
  const { message } = await reply(mine, 'followed')
  await badge().toMatchObject({ unread: 2 })
  expect(ann.news.flat().filter(({ in_thread }) => in_thread)).toMatchObject([{ text: 'followed' }])

  ann.client.markers.mark(ann.general, message.seq)
  expect(ann.view.badges[ann.general].unread).toBe(1)
  await ann.goOffline()
  expect(await ann.client.history.thread(mine.id, 10)).toMatchObject({
    messages: [{ text: 'followed' }],
    complete: false,
  })
  ann.client.markers.mark(mine.id, message.seq)
  await ann.restart()
  expect(ann.view.badges[ann.general].unread).toBe(0)
  await ann.goOnline()
  await eventually(() => desktop.view.badges[ann.general].unread).toBe(0)
})

it('stays away over a reconnect for as long as nobody is at the device', async () => {
  const { ann, bo } = await scene()
  const turns = (status) => bo.next('presence.changed', (one) => one.status === status)
  ann.client.setIdle(true)
  await turns('away')
  await ann.goOffline()
  await turns('offline')
  await ann.goOnline()
  await turns('away')
  ann.client.setIdle(false)
  await eventually(() => ann.view.presence[ann.view.me.id]).toBe('online')
})
