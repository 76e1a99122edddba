import { join } from 'node:path'
import { expect, it } from 'vitest'
import { seeded } from '../bench/fill'
import { openToRead } from '../../server/store/sqlite'
import { startTestServer } from '../support/server'
import { filesHolding } from './folders'
import { upload } from './uploads'

async function scene() {
  const server = await startTestServer({ rateLimit: false })
  const ada = await server.join('Ada')
  const found = async (query: string) =>
    (await ada.request('message.search', { query })).messages.length
  return { server, ada, found, holding: (text: string) => filesHolding(server.options.data, text) }
}

it('leaves no byte of a deleted message, its files or its reactions', async () => {
  const { server, ada, found, holding } = await scene()
  const preview_id = await upload(server, ada, 'xylophone', { type: 'image/png' })
  const file_ids = [await upload(server, ada, 'jackdaws', { name: 'quizzical.txt', preview_id })]
  const sent = await ada.say(`wombats @Ada ${'filler '.repeat(2000)} vexingly`, ada.general, {
    file_ids,
  })
  await ada.request('message.react', { message_id: sent.id, emoji: '🦩' })
  await ada.request('message.pin', { message_id: sent.id })
  expect(await found('wombats quizzical')).toBe(1)
  const secrets = ['ombats', 'exingly', 'uizzical', 'jackdaws', 'xylophone', '🦩']
  expect(secrets.filter((text) => holding(text).length === 0)).toEqual([])

  const { message } = await ada.request('message.delete', { message_id: sent.id })
  expect(secrets.flatMap(holding)).toEqual([])
  const { id, channel_id, seq, author_id, client_id, created_at } = sent
  expect(message).toEqual({
    id,
    channel_id,
    seq,
    author_id,
    client_id,
    created_at,
    revision: 4,
    text: '',
    deleted: true,
  })
  expect(await ada.say('again', channel_id, { client_id: client_id! })).toEqual(message)
  expect((await ada.request('file.usage')).used_bytes).toBe(0)
})

it('leaves no old text after much sending, editing and deleting', async () => {
  const { server, ada, found, holding } = await scene()
  const random = seeded(7)
  const secret = () =>
    Array.from({ length: 16 }, () => 'ghjkmnpqrstvwxyz'[Math.floor(random() * 16)]).join('')
  const padded = (text: string) => `${text} ${'pad '.repeat(random() ** 3 * 300)}`
  const live = new Map<string, string>()
  const gone: string[] = []
  for (let round = 0; round < 8; round++) {
    const fresh = Array.from({ length: 100 }, secret)
    await Promise.all(fresh.map(async (text) => live.set((await ada.say(padded(text))).id, text)))
    expect(await found(fresh[0]!)).toBe(1)
    const changes = [...live].map(([message_id, old]) => {
      const dice = random()
      if (dice > 0.4) return null
      if (dice > 0.2)
        return ada.request('message.react', { message_id, emoji: '👍', on: dice > 0.25 })
      gone.push(old)
      live.delete(message_id)
      if (dice > 0.1) return ada.request('message.delete', { message_id })
      live.set(message_id, secret())
      return ada.request('message.edit', { message_id, text: padded(live.get(message_id)!) })
    })
    await Promise.all(changes.filter((change) => change !== null))
  }
  // A few copies outlast their deletion, until the database is rewritten. On a busy machine
  // that can be long in coming, and a start brings it on.
  await server.restart()
  const left = gone.filter((text) => holding(text.slice(4)).length > 0)
  await expect
    .poll(() => left.flatMap((text) => holding(text.slice(4))), { timeout: 20_000 })
    .toEqual([])
  const query = [...live.values()][0]!
  const again = await server.signIn('Ada')
  expect((await again.request('message.search', { query })).messages).toHaveLength(1)
}, 60_000)

it.each([3, 2100])('leaves nothing of a deleted channel with %i messages', async (length) => {
  const { server, ada, found, holding } = await scene()
  await ada.say('elsewhere')
  const { id } = (await ada.request('channel.create', { name: 'doomed' })).channel
  await ada.say('', id, { file_ids: [await upload(server, ada, 'jackdaws')] })
  await Promise.all(Array.from({ length }, () => ada.say('wombats', id)))
  expect(await found('wombats')).toBeGreaterThan(0)
  await ada.request('channel.delete', { channel_id: id })
  expect(['ombats', 'jackdaws'].flatMap(holding)).toEqual([])
  expect(await found('elsewhere')).toBe(1)
})

it('does not wait for a backup that is reading, and wipes the log after it', async () => {
  const { server, ada, holding } = await scene()
  const { id } = await ada.say('wombats')
  const reader = openToRead(join(server.options.data, 'parlor.db'))
  reader.exec('begin; select count(*) from messages')
  await ada.request('message.delete', { message_id: id })
  expect(holding('ombats')).not.toEqual([])
  reader.close()
  await expect.poll(() => holding('ombats')).toEqual([])
})

it('leaves no question of a poll that was reworded or deleted, and tells no draft', async () => {
  const { ada, found, holding } = await scene()
  const channel_id = (await ada.request('channel.create', { name: 'lunch' })).channel.id
  await ada.request('channel.update', { channel_id, polls_enabled: true })
  await ada.say('before', channel_id)
  const options = [{ text: 'jackdaws' }, { text: 'No' }]
  const draft = { channel_id, question: 'wombats?', options, state: 'open' as const }
  const poll_id = (await ada.request('poll.create', draft)).poll.id
  const posted = async () => (await ada.request('message.list', { channel_id })).messages[1]!.text
  expect(await found('wombats')).toBe(1)

  await ada.request('poll.update', { poll_id, options: [{ text: 'Yes' }, { text: 'No' }] })
  expect(holding('ackdaws')).toEqual([])
  await ada.request('poll.update', { poll_id, question: 'quokkas?', state: 'draft' })
  expect(await posted()).not.toContain('quokkas')
  await ada.request('poll.update', { poll_id, state: 'closed' })
  expect([await posted(), await found('quokkas')]).toEqual(['Poll: quokkas?', 1])
  expect(holding('ombats')).toEqual([])
  await ada.request('poll.delete', { poll_id })
  expect([await posted(), await found('quokkas')]).toEqual(['Poll', 0])
  expect(holding('uokkas')).toEqual([])
})
