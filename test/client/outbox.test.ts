import { expect, it } from 'vitest'
import { eventually, install } from '../support/installation'
import { startTestServer } from '../support/server'

async function scene(options) {
  const server = await startTestServer(options)
  const bo = await server.join('Bo')
  await server.addUser('Ann')
  const ann = await install(server, 'Ann')
  const stored = async () =>
    (await bo.request('message.list', { channel_id: bo.general })).messages.map(({ text }) => text)
  const write = (text, channel = ann.general) =>
    ann.client.outbox.add({ channel_id: channel, text })
  const drained = () => eventually(() => ann.view.outbox).toEqual([])
  return { server, ann, bo, stored, write, drained }
}

it('sends what was written offline once and in order, after a restart', async () => {
  const { ann, stored, write, drained } = await scene()
  await ann.goOffline()
  for (const text of ['one', 'two', 'three']) await write(text)
  await ann.restart()
  expect(ann.view.outbox.map(({ text }) => text)).toEqual(['one', 'two', 'three'])

  await ann.goOnline()
  await drained()
  expect(await stored()).toEqual(['one', 'two', 'three'])
  await ann.restart()
  expect(ann.view.outbox).toEqual([])
})

it('does not double a message whose acknowledgement was lost', async () => {
  const { ann, stored, write, drained } = await scene()
  ann.network.loseReplies()
  await write('only once')
  await eventually(stored).toEqual(['only once'])
  expect(ann.view.outbox).toHaveLength(1)

  ann.network.cut()
  await drained()
  expect(await stored()).toEqual(['only once'])
  expect(await ann.texts()).toEqual(['only once'])
})

it('moves a message from the outbox to its channel in one update', async () => {
  const { ann, write, drained } = await scene()
  await write('hello')
  await drained()
  const emptied = ann.pushes.find((push) => push.patch?.outbox?.length === 0)
  expect(emptied.messages).toMatchObject([{ text: 'hello' }])
})

it('waits out the rate limit and keeps the order', async () => {
  const { ann, stored, write, drained } = await scene({
    limits: { send_burst: 2, sends_per_second: 40 },
  })
  const texts = Array.from({ length: 12 }, (_, index) => `message ${index}`)
  await Promise.all(texts.map((text) => write(text)))
  await drained()
  expect(await stored()).toEqual(texts)
  expect(ann.pushes.some((push) => push.patch?.outbox?.some(({ failure }) => failure))).toBe(false)
})

it('keeps a refused message with its cause, lets others pass, and sends it on retry', async () => {
  const { ann, bo, stored, write, drained } = await scene()
  const { channel } = await bo.request('channel.create', { name: 'garden' })
  await write('too early', channel.id)
  await write('behind it')
  await eventually(stored).toEqual(['behind it'])
  await ann.restart()
  const [entry] = ann.view.outbox
  expect(entry).toMatchObject({ text: 'too early', failure: { code: 'forbidden' } })

  await ann.until('online')
  await ann.client.request('channel.join', { channel_id: channel.id })
  await ann.client.outbox.retry(entry.client_id)
  await drained()
  expect(await ann.texts(channel.id)).toEqual(['too early'])
})

it('forgets a discarded message for good', async () => {
  const { ann, write } = await scene()
  await write('nowhere', 'no-such-channel')
  await eventually(() => ann.view.outbox[0].failure?.code).toBe('not_found')
  await ann.client.outbox.discard(ann.view.outbox[0].client_id)
  await ann.restart()
  expect(ann.view.outbox).toEqual([])
})

it('refuses at once what it could not send or could not save', async () => {
  const { ann, write } = await scene()
  await expect(write(' \n ')).rejects.toThrow(/cannot be empty/)
  await expect(write('a'.repeat(16_001))).rejects.toThrow(/16,000 characters/)
  ann.diskFault = new Error('database or disk is full')
  await expect(write('hello')).rejects.toThrow(/could not be saved.*disk is full/)
  expect(ann.view.outbox).toEqual([])
})
