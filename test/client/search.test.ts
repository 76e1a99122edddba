import { randomUUID } from 'node:crypto'
import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import { SHARD_MESSAGES } from '../../client/encryption/search/shards'
import { eventually } from '../support/installation'
import { approve, installKeyed } from '../support/keys'
import { PASSWORD, startTestServer } from '../support/server'

async function scene() {
  const server = await startTestServer({ rateLimit: false })
  await server.addUser('Ann', 'owner')
  await server.addUser('Bo')
  const [ann, bo] = [await installKeyed(server, 'Ann'), await installKeyed(server, 'Bo')]
  await eventually(() => ann.view.users[bo.view.me.id].identity).toBeDefined()
  async function group(name, encrypted = true) {
    const params = { name, encrypted, user_ids: [bo.view.me.id] }
    const { id } = (await ann.client.request('group.create', params)).channel
    await eventually(() => bo.view.memberships[id]).toBeDefined()
    return id
  }
  return { server, ann, bo, group }
}

async function post(app, channel_id, text) {
  const params = { channel_id, client_id: randomUUID(), text }
  return (await app.client.request('message.send', params)).message
}

const search = (app, query, more = {}) => app.client.request('message.search', { query, ...more })

async function everyHit(app, query, limit = 100) {
  const hits = []
  for (let after; after !== null;) {
    const page = await search(app, query, { limit, after })
    expect(page.messages.length).toBeLessThanOrEqual(limit)
    hits.push(...page.messages)
    after = page.next
  }
  return hits
}

const found = async (...args) => (await everyHit(...args)).map(({ text }) => text)

async function indexOnDisk(app) {
  await app.client.journal.flush()
  return JSON.stringify(await app.client.options.storage.readSecrets('search/words/'))
}

it('finds what the server finds in the same messages', async () => {
  const { ann, bo, group } = await scene()
  const [plain, sealed] = [await group('Plain', false), await group('Sealed')]
  const words = [
    'tea',
    'Team',
    'crème',
    'CREME',
    'Straße',
    'strasse',
    'łódź',
    '東京',
    '京都',
    'שָׁלוֹם',
    '👍',
    'x1',
    "it's",
    'a-b',
    'https://example.org/tea',
  ]
  const word = fc.constantFrom(...words)
  const phrase = fc.array(word, { minLength: 1, maxLength: 2 }).map((all) => all.join(' '))
  const message = fc.record({
    text: fc.array(word, { minLength: 1, maxLength: 5 }).map((all) => all.join(' ')),
    author: fc.constantFrom(0, 1),
    file: fc.option(
      word.map((one) => `${one}.txt`),
      { freq: 2 },
    ),
    fate: fc.oneof(fc.constantFrom('kept', 'kept', 'deleted'), fc.constant('kept'), phrase),
  })
  for (const { text, author, file, fate } of fc.sample(message, { seed: 7, numRuns: 30 })) {
    const { client } = [ann, bo][author]
    for (const channel_id of [plain, sealed]) {
      const upload = { upload_id: randomUUID(), name: file, type: 'text/plain', size: 1 }
      if (file) await client.uploads.append(upload.upload_id, Uint8Array.of(1))
      await client.outbox.add({ channel_id, text, ...(file && { uploads: [upload] }) })
      await eventually(() => client.view.outbox).toEqual([])
      const [{ id: message_id }] = (await client.request('message.list', { channel_id, limit: 1 }))
        .messages
      if (fate === 'deleted') await client.request('message.delete', { message_id })
      else if (fate !== 'kept') await client.request('message.edit', { message_id, text: fate })
    }
  }
  await eventually(() => found(bo, 'in:Sealed')).toEqual(await found(bo, 'in:Plain'))

  const part = fc.oneof(
    word,
    word.map((one) => [...one].slice(0, 2).join('')),
    phrase.map((one) => `"${one}"`),
    fc.constantFrom('from:ann', 'from:@Bo', 'from:nobody', 'has:link', 'has:file', 'has:image'),
    fc.constantFrom('after:2001', 'before:2001', 'txt', '"tea txt"', '"', '*', 'OR'),
  )
  const gist = (hits) =>
    hits.map(({ text, author_id, files }) => [text, author_id, files?.[0].name])
  let fruitful = 0
  await fc.assert(
    fc.asyncProperty(fc.array(part, { minLength: 1, maxLength: 2 }), async (parts) => {
      const expected = gist(await everyHit(bo, `in:Plain ${parts.join(' ')}`))
      expect(gist(await everyHit(bo, `in:Sealed ${parts.join(' ')}`, 7))).toEqual(expected)
      if (expected.length > 0) fruitful++
    }),
    { seed: 7, numRuns: 120 },
  )
  expect(fruitful).toBeGreaterThan(40)
})

it('merges both kinds of hit page by page, and finds those from before encryption once', async () => {
  const { ann, bo, group } = await scene()
  const channel_id = await group('Trip', false)
  const said = []
  for (let count = 0; count < 18; count++) {
    if (count === 9) await ann.client.request('channel.encrypt', { channel_id })
    const { text, created_at } = await post(
      ann,
      count % 3 ? channel_id : ann.general,
      `tulip ${count}`,
    )
    said.unshift(text)
    await eventually(Date.now).toBeGreaterThan(created_at)
  }
  await eventually(() => found(bo, 'tulip')).toEqual(said)
  for (const limit of [1, 2, 5]) expect(await found(bo, 'tulip', limit)).toEqual(said)

  const first = await search(bo, 'tulip', { limit: 4 })
  for (let count = 0; count < 5; count++) await post(ann, ann.general, 'a later tulip')
  const second = await search(bo, 'tulip', { limit: 4, after: first.next })
  expect(second.messages.map(({ text }) => text)).toEqual(said.slice(4, 8))
  await expect(search(bo, 'tulip', { after: '{' })).rejects.toMatchObject({
    code: 'invalid_request',
  })

  await bo.goOffline()
  await bo.restart()
  const offline = await search(bo, 'tulip')
  expect(offline).toMatchObject({ local_only: 'offline', next: null, terms: ['tulip'] })
  expect(offline.messages.map(({ text }) => text)).toEqual(said.filter((text) => text.slice(6) % 3))
})

it('keeps a query that is limited to encrypted conversations from the server', async () => {
  const { ann, bo, group } = await scene()
  const dm = (await ann.client.request('dm.open', { user_id: bo.view.me.id })).channel.id
  const namesake = await group('general')
  await post(ann, dm, 'secret')
  await post(ann, namesake, 'secret too')
  const requests = vi.spyOn(ann.client.line.connection, 'request')
  const told = () =>
    requests.mock.calls.flatMap(([name, { query }]) => (name === 'message.search' ? query : []))

  await eventually(() => found(ann, `in:${namesake} secret`)).toEqual(['secret too'])
  expect(await search(ann, 'in:"@Bo" secret')).toMatchObject({
    local_only: 'limited',
    messages: [{ text: 'secret', encrypted: true }],
  })
  expect(await found(ann, 'secret in:@b')).toEqual([])
  expect(told()).toEqual([])
  expect(await found(ann, 'secret')).toHaveLength(2)
  expect(told()).toEqual(['secret'])
})

it('follows edits, polls, deletions, clearing and leaving, and keeps none of their words', async () => {
  const { ann, bo, group } = await scene()
  const channel_id = await group('Trip')
  const [edited, deleted] = [
    await post(ann, channel_id, 'apple'),
    await post(ann, channel_id, 'banana'),
  ]
  await ann.client.request('channel.update', { channel_id, polls_enabled: true })
  const options = [{ text: 'Yes' }, { text: 'No' }]
  const { poll } = await ann.client.request('poll.create', {
    channel_id,
    question: 'Ferry?',
    options,
    state: 'open',
  })
  await eventually(() => found(bo, 'has:poll ferry')).toEqual(['Poll: Ferry?'])
  expect(await indexOnDisk(bo)).toMatch(/apple.*banana/)

  await bo.goOffline()
  await ann.client.request('message.edit', { message_id: edited.id, text: 'cherry' })
  await ann.client.request('message.delete', { message_id: deleted.id })
  await ann.client.request('poll.update', { poll_id: poll.id, question: 'Train?' })
  await bo.goOnline()
  expect(await indexOnDisk(bo)).not.toMatch(/apple|banana/)
  await bo.restart()
  await bo.until('online')
  expect(await found(bo, 'in:Trip')).toEqual(['Poll: Train?', 'cherry'])
  expect(await found(bo, 'ferry')).toEqual([])

  await ann.client.request('auth.confirm', { password: PASSWORD })
  await ann.client.request('channel.clear', { channel_id })
  await eventually(() => indexOnDisk(bo)).not.toMatch(/cherry/)
  await post(ann, channel_id, 'damson')
  await eventually(() => found(bo, 'in:Trip')).toEqual(['damson'])
  await bo.client.request('channel.leave', { channel_id })
  await eventually(() => indexOnDisk(bo)).toBe('[]')
})

it('starts over after a cursor that was not honoured', async () => {
  const { ann, bo, group } = await scene()
  const channel_id = await group('Trip')
  const { id: message_id } = await post(ann, channel_id, 'apple')
  await eventually(() => found(bo, 'apple')).toEqual(['apple'])
  await bo.goOffline()
  bo.client.cursor = 'from another history'
  await ann.client.request('message.edit', { message_id, text: 'cherry' })
  await bo.goOnline()
  expect(await indexOnDisk(bo)).toBe('[]')
  expect(await found(bo, 'in:Trip')).toEqual(['cherry'])
})

it('indexes a new device’s whole history unasked, and what waited once its keys come', async () => {
  const { server, ann, group } = await scene()
  const channel_id = await group('Trip', false)
  await post(ann, channel_id, 'the oldest')
  await Promise.all(Array.from({ length: SHARD_MESSAGES }, () => post(ann, channel_id, 'filler')))
  await ann.client.request('channel.encrypt', { channel_id })
  await post(ann, channel_id, 'the newest')

  const laptop = await installKeyed(server, 'Ann')
  expect(await indexOnDisk(laptop)).toBe('[]')
  await eventually(() => laptop.view.search_index).toBe('waiting')
  expect(await indexOnDisk(laptop)).toMatch(/oldest/)
  expect(await found(laptop, 'in:Trip the')).toEqual(['the oldest'])
  await approve(ann, laptop)
  await eventually(() => found(laptop, 'in:Trip the')).toEqual(['the newest', 'the oldest'])
  expect([laptop.view.search_index, laptop.troubles]).toEqual(['whole', []])
})
