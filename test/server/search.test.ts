import fc from 'fast-check'
import { expect, it } from 'vitest'
import { startTestServer } from '../support/server'
import { upload } from './uploads'

async function scene() {
  const server = await startTestServer({ rateLimit: false })
  const [ada, bo] = [await server.join('Ada', 'owner'), await server.join('Bo Ström')]
  const find = async (query: string) =>
    (await ada.request('message.search', { query })).messages.map(({ text }) => text)
  return { server, ada, bo, find }
}

it('finds words in any script, without case or accents', async () => {
  const { ada, find } = await scene()
  const cases: [text: string, found: string[], missed: string[]][] = [
    [
      'Crème **BRÛLÉE** in der Straße',
      ['creme brul', 'STRASSE', '"creme brulee"'],
      ['reme', '"brulee creme"', '"creme brul"'],
    ],
    [
      '明日は東京タワーでParlor会議',
      ['東京', '京', 'タワー', 'ﾀﾜｰ', 'parlor', '会議 明日'],
      ['京東', 'ダワー'],
    ],
    ['내일 서울에서 만나요', ['서울', '울'], ['울서']],
    ['พรุ่งนี้ไปกรุงเทพ', ['กรุงเทพ', 'ไป'], ['ปไ']],
    ['well done🎉👍🏽 see example.org/a_b', ['🎉', '👍', 'example.org', 'a_b'], ['🎈', '?!']],
  ]
  for (const [text] of cases) await ada.say(text)
  for (const [text, found, missed] of cases) {
    for (const query of found) expect(await find(query), query).toEqual([text])
    for (const query of missed) expect(await find(query), query).toEqual([])
  }
})

it('filters by person, place, kind and date', async () => {
  const { server, ada, bo, find } = await scene()
  await bo.request('profile.update', { display_name: 'The Baker' })
  const club = (await ada.request('channel.create', { name: 'Book Club' })).channel.id
  await ada.say('tea https://example.org', club)
  await bo.say('tea direct', (await bo.request('dm.open', { user_id: ada.id })).channel.id)
  await bo.say('cake', bo.general, {
    file_ids: [await upload(server, bo, 'x', { name: 'Menü.png', type: 'image/png' })],
  })
  for (const query of [
    'from:bo strom tea',
    'tea from:"@Bo Ström"',
    'from:@the baker tea',
    'in:@Bo Ström',
    'in:the baker',
  ]) {
    expect(await find(query), query).toEqual(['tea direct'])
  }
  for (const query of ['in:#book club', 'in:"Book Club" tea', 'has:link', 'from:ada']) {
    expect(await find(query), query).toEqual(['tea https://example.org'])
  }
  for (const query of ['menu', 'has:image', 'has:file in:general after:2001'])
    expect(await find(query), query).toEqual(['cake'])
  expect(await find('after:2001-02-03 before:2999')).toHaveLength(3)
  for (const query of ['tea before:yesterday', 'after:today', 'has:video', 'in:ada', ''])
    expect(await find(query), query).toEqual([])
})

it('pages newest first, follows edits, and gives nothing away of other channels', async () => {
  const { ada, bo, find } = await scene()
  const hidden = (await bo.request('channel.create', { name: 'plot', kind: 'private' })).channel.id
  const unjoined = (await bo.request('channel.create', { name: 'open' })).channel.id
  const sent = []
  for (const number of [1, 2, 3]) {
    sent.push(await ada.say(`tea ${number}`))
    for (const channel of [hidden, unjoined, hidden]) await bo.say('tea secret', channel)
  }
  const first = await ada.request('message.search', { query: 'Téa', limit: 2 })
  expect(first).toMatchObject({ messages: [{ text: 'tea 3' }, { text: 'tea 2' }], terms: ['tea'] })
  expect(
    await ada.request('message.search', { query: 'tea', limit: 2, after: first.next }),
  ).toMatchObject({ messages: [{ text: 'tea 1' }], next: null })
  expect(await ada.request('message.search', { query: 'secret', limit: 1 })).toEqual({
    messages: [],
    next: null,
    terms: ['secret'],
  })
  expect((await ada.request('message.search', { query: 'in:plot' })).terms).toEqual(['in:plot'])
  await ada.request('message.edit', { message_id: sent[0]!.id, text: 'coffee' })
  expect([await find('tea'), await find('coffee')]).toEqual([['tea 3', 'tea 2'], ['coffee']])
})

it('takes any text as a query, and finds a message by its own words', async () => {
  const { ada, find } = await scene()
  const piece = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 4 }).map((text) => text.replaceAll('\0', '')),
    fc.constantFrom(
      ' ',
      '"',
      '*',
      '(',
      '^',
      '-',
      ':',
      '§',
      ' AND ',
      'NEAR(',
      '👩‍💻',
      '東',
      'from:',
      'on:',
      'in:#',
    ),
  )
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 8 }), async (pieces) => {
      const query = pieces.join('')
      const { text } = await ada.say(`. ${query}`)
      const { terms } = await ada.request('message.search', { query, time_zone: query.slice(0, 9) })
      expect((await find(query))[0]).toBe(terms.length > 0 ? text : undefined)
    }),
    { seed: 4, numRuns: 200 },
  )
})
