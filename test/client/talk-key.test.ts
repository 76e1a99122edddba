import { beforeEach, describe, expect, it, vi } from 'vitest'
import { nameOfCode } from '../../client/key-names'
import { CAPTURE_WITHIN_MS, LONGEST_SILENT_HOLD_MS, TalkKey } from '../../client/talk-key'

let key, told, locked
beforeEach(() => {
  vi.useFakeTimers()
  told = []
  locked = false
  key = new TalkKey({ changed: (down) => told.push(down), locked: () => locked })
  key.follow('F8')
  return () => vi.useRealTimers()
})

const tap = (name) => (key.see(name, true), key.see(name, false))

describe('the talk key', () => {
  it('is told once however often it repeats, and other keys never', () => {
    key.see('F8', true)
    tap('A')
    tap('F8')
    expect(told).toEqual([true, false])
  })

  it.each([
    ['another key is set', () => key.follow('F9')],
    ['the call or the mode ends', () => key.follow(null)],
    ['a key is being chosen', () => void key.choose()],
    ['the screen locks unannounced', () => ((locked = true), vi.advanceTimersByTime(250))],
    ['it has long stopped repeating', () => vi.advanceTimersByTime(LONGEST_SILENT_HOLD_MS + 250)],
  ])('is let go when %s', (_, happen) => {
    key.see('F8', true)
    happen()
    expect(told).toEqual([true, false])
  })

  it('does nothing on a locked screen', () => {
    locked = true
    tap('F8')
    expect(told).toEqual([])
  })

  it('is chosen by a whole press, not by the release of the key that asked', async () => {
    const chosen = key.choose()
    key.see('Enter', false)
    tap('Mouse4')
    expect(await chosen).toBe('Mouse4')
  })

  it('stays as it was after Escape, a click or a long wait', async () => {
    key.follow(null)
    const wait = () => vi.advanceTimersByTime(CAPTURE_WITHIN_MS)
    for (const happen of [() => tap('Escape'), () => tap('Mouse1'), wait]) {
      const chosen = key.choose()
      happen()
      expect(await chosen).toBeNull()
      expect(key.listening).toBe(false)
    }
  })

  it('has the same name in the window as in the hook', () => {
    const codes = ['KeyV', 'Digit1', 'ControlLeft', 'ShiftRight', 'ArrowLeft', 'F8']
    expect(codes.map(nameOfCode)).toEqual(['V', '1', 'Ctrl', 'ShiftRight', 'ArrowLeft', 'F8'])
  })
})
