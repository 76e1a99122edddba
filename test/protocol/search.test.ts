import { expect, it } from 'vitest'
import { limits } from '../../protocol/limits'
import { parseSearch } from '../../protocol/text/search-query'

const unknown = () => undefined
const now = Date.parse('2024-05-01T23:30Z')
const parse = (query: string, timeZone = 'UTC') =>
  parseSearch(query, { people: unknown, channels: unknown, chatsWith: unknown, timeZone, now })

it.each([
  ['on:2024-02-29', 'UTC', '2024-02-29T00:00Z', '2024-03-01T00:00Z'],
  ['on:2024-12', 'Asia/Kathmandu', '2024-11-30T18:15Z', '2024-12-31T18:15Z'],
  ['after:2022 before:2024', 'Nowhere/Land', '2023-01-01T00:00Z', '2024-01-01T00:00Z'],
  ['on:Today', 'Asia/Tokyo', '2024-05-01T15:00Z', '2024-05-02T15:00Z'],
  ['on:yesterday', 'America/New_York', '2024-04-30T04:00Z', '2024-05-01T04:00Z'],
  ['on:2018-11-04', 'America/Sao_Paulo', '2018-11-04T03:00Z', '2018-11-05T02:00Z'],
])('reads %s in %s', (query, zone, from, until) => {
  expect(parse(query, zone)).toMatchObject({
    terms: [],
    from: Date.parse(from),
    until: Date.parse(until),
  })
})

it('takes what is no valid filter as text', () => {
  const typed = ['on:2023-02-29', 'on:2023-13', 'has:cake', 'from:nobody', 'in:']
  expect(parse(typed.join(' ')).terms.map(({ text }) => text)).toEqual(typed)
})

it('keeps quoted words together, also without the closing quote', () => {
  expect(parse('“Deux Cafés” x "y z').terms).toEqual([
    { text: 'deux cafes', words: ['deux', 'cafes'], quoted: true },
    { text: 'x', words: ['x'], quoted: false },
    { text: 'y z', words: ['y', 'z'], quoted: true },
  ])
})

it('searches for no more than search_words', () => {
  const { terms } = parse(`${'東'.repeat(100)} more`)
  expect(terms.flatMap(({ words }) => words)).toHaveLength(limits.search_words)
})
