import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { ChannelLine } from '../../renderer/voice/channel-line'
import { GAP_MS, SILENCE_MS } from '../../renderer/voice/link'
import { Mesh } from '../../renderer/voice/mesh'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

function setUp() {
  const lines = {}
  const signal = vi.fn()
  const mesh = new Mesh({
    me: 'bo',
    signal,
    openLink: (link) =>
      (lines[link.userId] = {
        ...link,
        state: 'live' as const,
        start: vi.fn(),
        receive: vi.fn(),
        serverBack: vi.fn(),
        close: vi.fn(),
      }),
  })
  const seat = (session, others, memberIds = ['ann', 'bo', 'cy']) =>
    mesh.follow({
      session,
      memberIds,
      participants: ['bo-0', ...others].map((id) => ({ user_id: id.slice(0, -2), session_id: id })),
    })
  return { mesh, lines: lines as Record<string, any>, signal, seat }
}

describe('a group’s call', () => {
  it('links to each other person once, and offers to those with a higher id', () => {
    const { mesh, lines, seat } = setUp()
    mesh.receive('bo-1', 'ann-1', 'early')
    seat('bo-1', ['ann-1'])
    seat('bo-1', ['ann-1', 'cy-1'])
    mesh.receive('bo-0', 'ann-1', 'stale')
    expect([Object.keys(lines), lines.ann.offers, lines.cy.offers]).toEqual([
      ['ann', 'cy'],
      false,
      true,
    ])
    expect(lines.ann.start).toHaveBeenCalledOnce()
    expect(lines.ann.receive.mock.calls).toEqual([['early']])
  })

  it('keeps its links while the server is away, and renews them between the new sessions', () => {
    const { lines, signal, seat } = setUp()
    seat('bo-1', ['ann-1'])
    seat(null, ['ann-1'])
    vi.advanceTimersByTime(2 * SILENCE_MS)
    seat('bo-2', [])
    seat('bo-2', ['ann-2'])
    vi.advanceTimersByTime(2 * SILENCE_MS)
    lines.ann.send('offer')
    expect(lines.ann.close).not.toHaveBeenCalled()
    expect(lines.ann.start).toHaveBeenCalledTimes(2)
    expect(signal).toHaveBeenCalledExactlyOnceWith('ann-2', 'offer')
  })

  it('drops someone who is put out of the group at once, and someone unlisted after a while', () => {
    const { lines, seat } = setUp()
    seat('bo-1', ['ann-1', 'cy-1'])
    seat('bo-1', [], ['ann', 'bo'])
    expect([lines.ann.close.mock.calls.length, lines.cy.close.mock.calls.length]).toEqual([0, 1])
    vi.advanceTimersByTime(SILENCE_MS)
    expect(lines.ann.close).toHaveBeenCalledOnce()
  })
})

it('connects to a voice channel anew for each session, and after a break', () => {
  const made: any[] = []
  const line = new ChannelLine({
    connect: (changed) => {
      made.push({ changed, close: vi.fn() })
      return made.at(-1)
    },
  })
  line.follow('one')
  made[0].changed('connected')
  line.follow(null)
  line.rebuild()
  expect([line.state.link, made[0].close.mock.calls]).toEqual(['live', []])

  line.follow('two')
  made[1].changed('failed')
  vi.advanceTimersByTime(GAP_MS)
  expect([line.state.link, made.length]).toEqual(['reconnecting', 3])
  line.close()
  expect(made.map(({ close }) => close.mock.calls.length)).toEqual([1, 1, 1])
  expect(vi.getTimerCount()).toBe(0)
})
