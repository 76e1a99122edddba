import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import type { PeerOptions } from '../../renderer/voice/peer'
import { CONNECT_MS, Phone, VERDICT_MS, type ActiveCall } from '../../renderer/voice/phone'
import { parseSignal } from '../../renderer/voice/signals'

const withBo = { account_id: 'club', call_id: 'c1', peer_id: 'bo' }
const incoming: ActiveCall = { ...withBo, state: 'incoming' }
const connected: ActiveCall = {
  ...withBo,
  state: 'connected',
  since: 0,
  initiator: true,
  ice_servers: [],
}

class Track extends EventTarget {
  enabled = true
  stopped = false
  stop() {
    this.stopped = true
  }
}

function setUp() {
  const tracks: Track[] = []
  const peer = { signal: vi.fn(), useMicrophone: vi.fn(), close: vi.fn() }
  const line = {
    openMicrophone: vi.fn(async () => {
      const track = new Track()
      tracks.push(track)
      return { getTracks: () => [track], getAudioTracks: () => [track] } as unknown as MediaStream
    }),
    openPeer: vi.fn((_: PeerOptions) => peer),
    start: vi.fn(async () => phone.follow({ ...withBo, state: 'outgoing' })),
    accept: vi.fn(async () => {}),
    end: vi.fn(async () => phone.follow(null)),
    signal: vi.fn(async () => {}),
    warn: vi.fn(),
  }
  const phone: Phone = new Phone(line)
  const listening = () => tracks.filter(({ stopped }) => !stopped).length
  const connect = async () => {
    await phone.dial('club', 'bo')
    phone.follow(connected)
    return line.openPeer.mock.calls[0]![0]
  }
  return { phone, line, peer, tracks, listening, connect }
}

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

describe('the phone', () => {
  it('holds the microphone from dialling to hanging up', async () => {
    const { phone, line, peer, listening, connect } = setUp()
    ;(await connect()).onConnect()
    await vi.advanceTimersByTimeAsync(2 * CONNECT_MS)
    expect([phone.state.live, listening()]).toEqual([true, 1])
    phone.hangUp()
    expect(line.end).toHaveBeenCalledExactlyOnceWith('club', false)
    expect(peer.close).toHaveBeenCalledOnce()
    expect([phone.engaged, listening()]).toEqual([false, 0])
  })

  it('rings nobody without a microphone', async () => {
    const { phone, line } = setUp()
    line.openMicrophone.mockRejectedValue(new DOMException('', 'NotFoundError'))
    await phone.dial('club', 'bo')
    expect(line.start).not.toHaveBeenCalled()
    expect(line.warn).toHaveBeenCalledWith(expect.stringContaining('No microphone'))
    expect(phone.engaged).toBe(false)
  })

  it('ends a call that it cannot answer because the microphone is denied', async () => {
    const { phone, line } = setUp()
    line.openMicrophone.mockRejectedValue(new DOMException('', 'NotAllowedError'))
    phone.follow(incoming)
    await phone.accept()
    expect(line.end).toHaveBeenCalledWith('club', true)
    expect(line.warn).toHaveBeenCalledWith(expect.stringContaining('not allowed'))
  })

  it('lets go of a microphone that arrives after the caller gave up', async () => {
    const { phone, line, tracks, listening } = setUp()
    phone.follow(incoming)
    const answering = phone.accept()
    phone.follow(null)
    await answering
    expect(line.accept).not.toHaveBeenCalled()
    expect([tracks.length, listening()]).toEqual([1, 0])
  })

  it('lets go of the microphone when the call is refused', async () => {
    const { phone, line, listening } = setUp()
    line.start.mockRejectedValue(new Error('Too many calls.'))
    await phone.dial('club', 'bo')
    expect(line.warn).toHaveBeenCalledWith('Too many calls.')
    expect([phone.engaged, listening()]).toEqual([false, 0])
  })

  it('answers once when asked to call the person who is ringing', async () => {
    const { phone, line, tracks } = setUp()
    phone.follow(incoming)
    await Promise.all([phone.dial('club', 'bo'), phone.accept()])
    await phone.accept()
    expect([line.accept.mock.calls.length, line.start.mock.calls.length, tracks.length]).toEqual([
      1, 0, 1,
    ])
  })

  it('connects two calls that crossed', async () => {
    const { phone, line, listening } = setUp()
    line.start.mockImplementation(async () => phone.follow(connected))
    const dialling = phone.dial('club', 'bo')
    phone.follow(incoming)
    await dialling
    expect(line.openPeer).toHaveBeenCalledExactlyOnceWith(
      expect.objectContaining({ iceServers: [] }),
    )
    expect(listening()).toBe(1)
  })

  it('hands the peer the signals of its own call that came before it', async () => {
    const { phone, peer, connect } = setUp()
    phone.receiveSignal('c0', 'stale')
    phone.receiveSignal('c1', 'early')
    await connect()
    phone.receiveSignal('c1', 'late')
    expect(peer.signal.mock.calls.flat()).toEqual(['early', 'late'])
  })

  it('gives up, and says why, when no connection comes', async () => {
    const { line, listening, connect } = setUp()
    await connect()
    await vi.advanceTimersByTimeAsync(CONNECT_MS)
    expect(line.end).toHaveBeenCalledWith('club', true)
    expect(line.warn).toHaveBeenCalledWith(expect.stringContaining('could not connect'))
    expect(listening()).toBe(0)
  })

  it.each([
    ['no failure if the other side hung up', true, 0],
    ['a failure if the server says nothing', false, 1],
  ])('takes a closing peer for %s', async (_, verdict, failures) => {
    const { phone, line, connect } = setUp()
    const peer = await connect()
    peer.onConnect()
    peer.onLost()
    if (verdict) phone.follow(null)
    await vi.advanceTimersByTimeAsync(VERDICT_MS)
    expect(line.end).toHaveBeenCalledTimes(failures)
    expect(line.warn).toHaveBeenCalledTimes(failures)
  })

  it('picks an unplugged microphone up again, still muted', async () => {
    const { phone, line, peer, tracks, listening, connect } = setUp()
    await connect()
    phone.toggleMute()
    line.openMicrophone.mockRejectedValueOnce(new DOMException('', 'NotFoundError'))
    tracks[0]!.dispatchEvent(new Event('ended'))
    await vi.advanceTimersByTimeAsync(0)
    expect(phone.state.microphoneLost).toBe(true)

    await Promise.all([phone.recoverMicrophone(), phone.recoverMicrophone()])
    expect(peer.useMicrophone).toHaveBeenCalledOnce()
    expect([phone.state.microphoneLost, tracks[1]!.enabled, listening()]).toEqual([false, false, 1])
  })
})

describe('signals', () => {
  it.each(['', '{', 'null', '7', '[]', '{"type":"offer"}', '{"candidate":3}'])(
    'ignores %j',
    (data) => {
      expect(parseSignal(data)).toBeNull()
    },
  )

  it('passes descriptions and candidates on', () => {
    for (const signal of [
      { type: 'offer', sdp: 'v=0' },
      { type: 'candidate', candidate: { candidate: 'candidate:1' } },
    ]) {
      expect(parseSignal(JSON.stringify(signal))).toEqual(signal)
    }
  })
})
