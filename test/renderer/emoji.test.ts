import { expect, it } from 'vitest'
import { messageMethods } from '../../protocol/messages'
import { inTone, searchEmoji } from '../../renderer/emoji/catalogue'
import { readCatalogue } from '../../renderer/emoji/data'
import { FIRST_CELL, layOut, stepColumn, stepRow } from '../../renderer/emoji/grid'

const catalogue = readCatalogue()

it.each([
  ['+1', '👍'],
  [' Thumbs  UP', '👍'],
  [':heart:', '❤️'],
  ['tada', '🎉'],
  ['cote d', '🇨🇮'],
  ['🎉', '🎉'],
])('finds %j first as %s', (query, glyph) => {
  expect(searchEmoji(catalogue, query)[0].glyph).toBe(glyph)
})

it('gives a skin tone only to emoji that take one', () => {
  const toned = ['wave', 'handshake', 'tada'].map((code) => catalogue.byShortcode.get(code))
  expect(toned.map((emoji) => inTone(emoji, 3))).toEqual(['👋🏽', '🤝🏽', '🎉'])
})

it('offers only what the server takes as a reaction', () => {
  const { params } = messageMethods['message.react']
  const glyphs = catalogue.all.flatMap(({ glyph, tones }) => [glyph, ...tones])
  expect(glyphs.length).toBeGreaterThan(3000)
  expect(glyphs.filter((emoji) => !params.safeParse({ message_id: 'm', emoji }).success)).toEqual(
    [],
  )
})

it('reaches every emoji by arrow keys, past headings and short rows', () => {
  const emoji = catalogue.all.slice(0, 23)
  const rows = layOut([
    { name: 'recent', emoji: emoji.slice(0, 2) },
    { name: 'smileys', emoji: [] },
    { name: 'people', emoji: emoji.slice(2) },
  ])
  let cell = FIRST_CELL
  for (const one of emoji) {
    expect(rows[cell.row].emoji[cell.column]).toBe(one)
    cell = stepColumn(rows, cell, 1)
  }
  expect(stepRow(rows, { row: 3, column: 8 }, -1)).toEqual({ row: 1, column: 1 })
  expect(stepRow(rows, FIRST_CELL, -1)).toEqual(FIRST_CELL)
})
