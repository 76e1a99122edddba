import fc from 'fast-check'
import { expect, it } from 'vitest'
import { EscapeFilter, plainText } from '../../server/features/terminals/escapes'

const pass = (text: string) => new EscapeFilter().pass(text)
const PARTS = [...'\x1b\x1b\x1b[[]P_\\;?0 9mSt\x07\n\x18\x9b\x9dé\u0301😀', '99999']

it('keeps what draws, and drops titles, links, the clipboard and window commands', () => {
  const drawing = '\x1b[1;38;2;1;2;3mé😀\x1b[?1049h\x1b(B\x1b7\r\n'
  expect(pass(drawing)).toBe(drawing)
  expect(plainText(drawing)).toBe('é😀\n')
  expect(
    pass('a\x1b]0;title\x07b\x1b]8;;https://example.org\x1b\\c\x1b]52;c;aGk=\x07\x1b[21t'),
  ).toBe('abc')
  expect(pass('\x1b[2147483647b')).toBe('\x1b[200b')
  expect(pass(`a${'\u0301'.repeat(99)}`)).toHaveLength(5)
})

it('gives whole and tame sequences, wherever the output is cut', () => {
  const piece = fc.array(fc.constantFrom(...PARTS), { maxLength: 12 }).map((all) => all.join(''))
  const property = fc.property(fc.array(piece), (pieces) => {
    const filter = new EscapeFilter()
    const passed = pieces.map((one) => filter.pass(one))
    const whole = passed.join('')
    expect(whole).toBe(pass(pieces.join('')))
    expect(passed.map(plainText).join('')).toBe(plainText(whole))
    for (const opening of ['\x1b]', '\x1bP', '\x1b_', '\x9b', '\x9d', '\x1b[99999S'])
      expect(whole).not.toContain(opening)
  })
  fc.assert(property, { seed: 14, numRuns: 300 })
})
