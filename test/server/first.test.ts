import { expect, it } from 'vitest'
import { startTestServer } from '../support/server'

it('chats', async () => {
  const server = await startTestServer({ tls: true })
  const ada = await server.join('Ada')
  const bo = await server.join('Bo')
  await ada.say('hi')
  expect((await bo.next('message.created')).message.text).toBe('hi')
})
