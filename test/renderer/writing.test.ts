import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { limits } from '../../protocol/limits'
import { toggleMark } from '../../renderer/composer/editing'
import { findShortcode, findTrigger } from '../../renderer/composer/triggers'
import { createTypist, withoutOpenSpoiler } from '../../renderer/composer/typist'
import { readLine } from '../../renderer/slash/line'
import { findRecipient } from '../../renderer/slash/recipient'

describe('completion', () => {
  it.each([
    ['hi @', 'people', ''],
    ['(@Ann Le', 'people', 'Ann Le'],
    ['你好@小', 'people', '小'],
    ['@Bo see #book cl', 'channels', 'book cl'],
    ['`code` :+1', 'emoji', '+1'],
    [' /M', 'commands', 'M'],
  ])('opens for %j', (before, kind, query) => {
    expect(findTrigger(before)).toMatchObject({ kind, query })
  })

  it.each([
    ...['ann@exa', '@Bo ', '# title', 'C#', 'at 10:30', ':D', ':-D', 'std::vec', '/usr/bi'],
    ...['https://example.org/#top', '`@B', '``@B', '```\n:smi', '\\@B', 'and /me'],
  ])('stays shut for %j', (before) => {
    expect(findTrigger(before)).toBeNull()
  })

  it('takes a whole shortcode only outside code and outside words', () => {
    expect(findShortcode('yes :tada:')).toMatchObject({ start: 4, query: 'tada' })
    expect(findShortcode('```\nx\n``` :tada:')).not.toBeNull()
    for (const before of ['`:tada:', '```\n:tada:', '10:100:', 'a::b:']) {
      expect(findShortcode(before)).toBeNull()
    }
  })
})

describe('formatting shortcuts', () => {
  const toggle = ([value, from, to], mark) => {
    const { start, end, text, select } = toggleMark(value, from, to, mark)
    return [value.slice(0, start) + text + value.slice(end), ...select]
  }

  it('leaves spaces outside the marks, and tells italic from bold', () => {
    const bold = toggle(['a word here', 1, 7], '**')
    expect(bold).toEqual(['a **word** here', 4, 8])
    expect(toggle(bold, '*')[0]).toBe('a ***word*** here')
    expect(toggle(toggle(bold, '*'), '**')[0]).toBe('a *word* here')
  })

  it('undoes itself', () => {
    const words = fc.string({ unit: fc.constantFrom('a', 'ש', ' ', '\n') })
    const mark = fc.constantFrom('*', '**', '`', '||')
    fc.assert(
      fc.property(words, words, words, mark, (before, chosen, after, sign) => {
        const start = [before + chosen + after, before.length, before.length + chosen.length]
        expect(toggle(toggle(start, sign), sign)[0]).toBe(start[0])
      }),
      { seed: 4 },
    )
  })
})

describe('slash commands', () => {
  it('are read in any letter case, with stray spaces', () => {
    for (const typed of ['/me waves', '  /ME   waves \n', '/ Me\nwaves']) {
      expect(readLine(typed)).toEqual({ kind: 'command', name: 'me', argument: 'waves' })
    }
  })

  it('keep /msg private when the space after it is forgotten', () => {
    expect(readLine('/msg@Bo hi')).toEqual({ kind: 'command', name: 'msg', argument: '@Bo hi' })
  })

  it('leave all other text exactly as it is, but for a doubled slash', () => {
    for (const text of ['/usr/bin', '/', '/ two ways', '/etc.', '/2', ' hello /me ']) {
      expect(readLine(text)).toEqual({ kind: 'text', text })
    }
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (rest) => {
        expect(readLine(`//${rest}`)).toEqual({ kind: 'text', text: `/${rest}` })
        expect(readLine(`a${rest}`)).toEqual({ kind: 'text', text: `a${rest}` })
      }),
      { seed: 4 },
    )
  })

  const people = [
    { id: 'ann', username: 'Ann', display_name: 'Twin' },
    { id: 'lee', username: 'Ann Lee', display_name: 'Twin' },
    { id: 'bo', username: 'Bo', display_name: 'Ann see' },
    { id: 'zoe', username: 'Zoë', display_name: 'The Boss' },
  ]

  it.each([
    ['ann  LEE hi  there', 'lee', 'hi  there'],
    ['@Ann Leeds is far', 'ann', 'Leeds is far'],
    ['"Ann" Lee is here', 'ann', 'Lee is here'],
    ['Ann see you', 'ann', 'see you'],
    ['the boss: hello', 'zoe', 'hello'],
    ['Bo :)', 'bo', ':)'],
    ['Bo', 'bo', ''],
  ])('find whom /msg %s is for', (argument, id, text) => {
    expect(findRecipient(argument, people)).toEqual({ id, text })
  })

  it.each(['Bob hi', 'Bo-Peep hi', 'Twin hi'])('guess nobody for /msg %s', (argument) => {
    expect(findRecipient(argument, people)).toBeNull()
  })
})

describe('telling others of typing', () => {
  beforeEach(() => void vi.useFakeTimers())
  afterEach(() => void vi.useRealTimers())

  function start() {
    const told = []
    const tell = (update) => told.push({ at: Date.now(), update })
    return { told, typist: createTypist(() => limits, tell) }
  }

  it('keeps within the rate, and ends on the latest state', () => {
    const step = fc.tuple(fc.constantFrom('a', 'ab', undefined, null), fc.nat(900))
    fc.assert(
      fc.property(fc.array(step, { minLength: 1, maxLength: 60 }), (steps) => {
        const { told, typist } = start()
        for (const [text, pause] of steps) {
          if (text === null) typist.stop()
          else typist.type(text)
          vi.advanceTimersByTime(pause)
        }
        vi.runAllTimers()
        const [last] = steps.at(-1)
        expect(told.at(-1)?.update ?? { active: false }).toEqual(
          last === null ? { active: false } : { active: true, text: last },
        )
        for (const [index, { at }] of told.slice(1).entries()) {
          expect(at - told[index].at).toBeGreaterThan(1000 / limits.typing_per_second)
        }
      }),
      { seed: 4 },
    )
  })

  it('renews in time while keys are pressed, and not once they rest', () => {
    const { told, typist } = start()
    for (let key = 0; key < 40; key++) {
      typist.type()
      vi.advanceTimersByTime(500)
    }
    vi.runAllTimers()
    expect(told.map(({ at }) => at - told[0].at)).toEqual(
      [0, 3, 6, 9, 12, 15, 18].map((seconds) => seconds * 1000),
    )
  })

  it('says nothing more of a text that was sent', () => {
    const { told, typist } = start()
    typist.type('h')
    typist.type('hi')
    typist.finish()
    vi.runAllTimers()
    expect(told.map(({ update }) => update.text)).toEqual(['h'])
  })

  it('holds back a spoiler until it is closed', () => {
    expect(withoutOpenSpoiler('||a|| and ||the butl')).toBe('||a|| and ')
    expect(withoutOpenSpoiler('||the butler||')).toBe('||the butler||')
  })
})
