import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { splitLinks } from '../../renderer/timeline/links'

const hrefs = (text: string) => splitLinks(text).flatMap(({ href }) => href ?? [])

describe('links in a message', () => {
  it('finds web and mail addresses, and leaves the punctuation around them', () => {
    expect(hrefs('See (https://example.org/a_(b)), or ask ada@example.org.')).toEqual([
      'https://example.org/a_(b)',
      'mailto:ada@example.org',
    ])
  })

  it('links nothing else', () => {
    expect(
      hrefs('javascript:alert(1) file:///notes ftp://example.org //example.org main.rs'),
    ).toEqual([])
  })

  it('never changes what was typed', () => {
    const part = fc.oneof(
      fc.string({ unit: 'grapheme' }),
      fc.webUrl(),
      fc.emailAddress(),
      fc.constantFrom(' ', '\n'),
    )
    fc.assert(
      fc.property(fc.array(part), (parts) => {
        const text = parts.join('')
        expect(
          splitLinks(text)
            .map((piece) => piece.text)
            .join(''),
        ).toBe(text)
      }),
      { seed: 7 },
    )
  })
})
