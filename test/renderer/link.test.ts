import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { GAP_MS, Link, SILENCE_MS, type PeerEvents } from '../../renderer/voice/link'
import { parseLinkMessage, parsePeerMessage } from '../../renderer/voice/signals'

/** Connects once its own offer has been answered, as long as both ends are still open. */
class FakePeer {
  closed = false
  partner: FakePeer | undefined
  readonly id: number

  constructor(
    readonly all: FakePeer[],
    readonly offers: boolean,
    readonly events: PeerEvents,
  ) {
    this.id = all.push(this) - 1
    if (offers) setTimeout(() => this.say('offer', this.id))
  }

  say(type: 'offer' | 'answer', ...ids: number[]) {
    if (!this.closed) this.events.signal({ type, sdp: ids.join() })
  }

  signal(signal) {
    expect(this.closed).toBe(false)
    const [offerer, answerer] = signal.sdp.split(',').map(Number)
    if (!this.offers) return this.say('answer', offerer, this.id)
    expect(offerer).toBe(this.id)
    const other = this.all[answerer]!
    if (other.closed || this.partner) return
    this.partner = other
    other.partner = this
    for (const end of [this, other]) end.report('connected')
  }

  report(state: 'connected' | 'interrupted' | 'closed') {
    if (!this.closed) this.events.changed(state)
  }

  close() {
    this.closed = true
    setTimeout(() => this.partner?.report('closed'), 20)
  }
}

function setUp() {
  vi.clearAllTimers()
  const peers: FakePeer[] = []
  const sent: { to: number; data: string }[] = []
  const server = { up: true }
  const links = [true, false].map(
    (offers, side): Link<FakePeer> =>
      new Link({
        offers,
        openPeer: (events) => new FakePeer(peers, offers, events),
        changed: () => {},
        send: (data) => {
          sent.push({ to: 1 - side, data })
          if (server.up) setTimeout(() => links[1 - side]!.receive(data), 50)
        },
      }),
  )
  for (const link of links) link.start()
  vi.advanceTimersByTime(200)
  const open = () => peers.filter(({ closed }) => !closed)
  return { links, peers, sent, server, open, states: () => links.map(({ state }) => state) }
}

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

describe('a link', () => {
  it('is left untouched when the server comes back', () => {
    const { links, peers, states } = setUp()
    for (const link of links) link.serverBack()
    vi.advanceTimersByTime(SILENCE_MS)
    expect([states(), peers.length]).toEqual([['live', 'live'], 2])
  })

  it('is rebuilt once when both sides ask at the same moment', () => {
    const { links, peers, open, states } = setUp()
    for (const link of links) link.rebuild()
    vi.advanceTimersByTime(SILENCE_MS)
    expect([states(), peers.length]).toEqual([['live', 'live'], 4])
    expect(open()).toEqual(peers.slice(2))
  })

  it('keeps its sound when the network changes while there is no server', () => {
    const { links, peers, server, open, states } = setUp()
    server.up = false
    for (const link of links) link.rebuild()
    vi.advanceTimersByTime(SILENCE_MS)
    expect([states(), open()]).toEqual([['live', 'live'], peers.slice(0, 2)])
  })

  it('sits out a short gap, and is rebuilt after a longer one', () => {
    const { links, peers, states } = setUp()
    peers[1]!.report('interrupted')
    vi.advanceTimersByTime(GAP_MS - 1)
    expect(links[1]!.state).toBe('reconnecting')
    peers[1]!.report('connected')
    vi.advanceTimersByTime(GAP_MS)
    expect(peers).toHaveLength(2)

    peers[1]!.report('interrupted')
    vi.advanceTimersByTime(GAP_MS + 300)
    expect([states(), peers.length]).toEqual([['live', 'live'], 4])
  })

  it.each([0, 1])('repeats what was lost as soon as side %i has the server back', (side) => {
    const { links, peers, server, states } = setUp()
    server.up = false
    peers[0]!.report('closed')
    vi.advanceTimersByTime(3000)
    server.up = true
    links[side]!.serverBack()
    vi.advanceTimersByTime(300)
    expect(states()).toEqual(['live', 'live'])
  })

  it('ends up with one connected pair, whatever was lost, stale or crossed', () => {
    const step = fc.record({
      what: fc.constantFrom('rebuild', 'interrupted', 'closed', 'down', 'up', 'back', 'stale'),
      pick: fc.nat(1000),
      pause: fc.constantFrom(0, 10, 60, 120, 1500, 6000),
    })
    fc.assert(
      fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
        const { links, sent, server, open, states } = setUp()
        for (const { what, pick, pause } of steps) {
          const link = links[pick % 2]!
          const old = sent[pick % sent.length]!
          if (what === 'rebuild') link.rebuild()
          else if (what === 'back') link.serverBack()
          else if (what === 'stale') links[old.to]!.receive(old.data)
          else if (what === 'up' || what === 'down') server.up = what === 'up'
          else link.peer?.report(what)
          vi.advanceTimersByTime(pause)
          expect(open().length).toBeLessThanOrEqual(4)
        }
        server.up = true
        vi.advanceTimersByTime(SILENCE_MS)
        expect(states()).toEqual(['live', 'live'])
        expect(links[0]!.peer!.partner).toBe(links[1]!.peer)
        expect([open().length, vi.getTimerCount()]).toEqual([2, 0])

        for (const link of links) link.close()
        vi.advanceTimersByTime(100)
        expect([open().length, vi.getTimerCount()]).toEqual([0, 0])
      }),
      { seed: 5, numRuns: 400 },
    )
  })
})

describe('signals', () => {
  it.each([
    '',
    '{',
    'null',
    '7',
    '[]',
    '{"generation":-1}',
    '{"generation":1.5}',
    '{"generation":1,"signal":null}',
    '{"generation":1,"signal":{"type":"offer"}}',
    '{"type":"signal","signal":{"candidate":3}}',
  ])('ignores %j', (data) => {
    expect([parseLinkMessage(data), parsePeerMessage(data)]).toEqual([null, null])
  })

  it('passes descriptions and candidates on, and nothing that rides along', () => {
    for (const signal of [
      { type: 'offer', sdp: 'v=0' },
      { type: 'candidate', candidate: { candidate: 'candidate:1' } },
    ]) {
      const data = JSON.stringify({ generation: 2, signal: { ...signal, renegotiate: true } })
      expect(parseLinkMessage(data)).toEqual({ generation: 2, signal })
    }
  })
})
