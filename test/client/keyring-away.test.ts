import { it } from 'vitest'
import { eventually, Installation, linkTo } from '../support/installation'
import { installKeyed, reads, say, standing } from '../support/keys'
import { startTestServer } from '../support/server'

it('waits for approval while the keyring is away, and is itself again once that is back', async () => {
  const server = await startTestServer()
  await server.addUser('Ann')
  await server.addUser('Bo')
  const keyring = { seal: async (text) => Buffer.from(text), unseal: async (kept) => String(kept) }
  const ann = await Object.assign(new Installation(), { keyring }).start()
  await ann.signIn(linkTo(server), 'Ann')
  const bo = await installKeyed(server, 'Bo')
  await eventually(() => standing(ann)).toBe('ready')
  await eventually(() => ann.view.users[bo.view.me.id]?.identity).toBeTruthy()
  const { channel } = await ann.client.request('dm.open', { user_id: bo.view.me.id })
  await say(ann, channel.id, 'before')

  ann.keyring = null
  await ann.restart()
  await ann.signIn(linkTo(server), 'Ann')
  await eventually(() => standing(ann)).toBe('waiting')
  await say(bo, channel.id, 'meanwhile')
  await ann.client.outbox.add({ channel_id: channel.id, text: 'held' })
  await eventually(() => ann.view.outbox[0].failure?.code).toBe('not_approved')

  ann.keyring = keyring
  await ann.restart()
  for (const app of [ann, bo]) {
    await eventually(() => reads(app, channel.id)).toEqual(['before', 'meanwhile', 'held'])
  }
})
