import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { MAX_TUNED_SDP, tuneConnection, tuneSdp } from '../../renderer/voice/tuning'

const SESSION = ['v=0', 'o=- 1 2 IN IP4 127.0.0.1', 's=-', 'a=fingerprint:sha-256 AB:CD']
const AUDIO = [
  'm=audio 9 UDP/TLS/RTP/SAVPF 111 63 0',
  'a=ice-ufrag:abcd',
  'a=rtpmap:111 opus/48000/2',
  'a=fmtp:111 minptime=10;useinbandfec=1',
  'a=rtpmap:63 red/48000/2',
  'a=fmtp:63 111/111',
  'a=rtpmap:0 PCMU/8000',
]
const VIDEO = [
  'm=video 9 UDP/TLS/RTP/SAVPF 96 116',
  'a=rtpmap:96 VP8/90000',
  'a=rtpmap:116 red/90000',
]
const text = (...lines) =>
  lines
    .flat()
    .map((line) => `${line}\r\n`)
    .join('')
const tuned = (sdp, path) => tuneSdp(sdp, path).split('\r\n')

describe('a description', () => {
  it('asks a direct call for repeated, short packets and for silence suppression', () => {
    const lines = tuned(text(SESSION, AUDIO), 'direct')
    expect(lines).toContain('m=audio 9 UDP/TLS/RTP/SAVPF 63 111 0')
    expect(lines).toContain('a=fmtp:111 minptime=10;useinbandfec=1;usedtx=1')
    expect(lines).toContain('a=ptime:10')
  })

  it('asks a voice channel for plain Opus, in fewer packets', () => {
    const lines = tuned(tuneSdp(text(SESSION, AUDIO), 'direct'), 'forwarded')
    expect(lines).toContain('m=audio 9 UDP/TLS/RTP/SAVPF 111 63 0')
    expect(lines.filter((line) => line.startsWith('a=ptime'))).toEqual(['a=ptime:20'])
  })

  it('is tuned in each audio section, with the numbers that it uses there', () => {
    const other = ['m=audio 9 UDP/TLS/RTP/SAVPF 0 109', 'a=rtpmap:109 OPUS/48000/2']
    const result = tuneSdp(text(SESSION, AUDIO, VIDEO, other), 'direct')
    expect(result).toContain(text(VIDEO, 'm=audio 9 UDP/TLS/RTP/SAVPF 109 0'))
    expect(result).toContain('a=fmtp:109 useinbandfec=1;usedtx=1')
  })

  it('is left alone without Opus, or when it is absurdly long', () => {
    const long = text(SESSION, AUDIO, `a=${'x'.repeat(MAX_TUNED_SDP)}`)
    for (const sdp of ['', text(SESSION, VIDEO, 'm=audio 9 RTP/AVP 0'), long]) {
      expect(tuneSdp(sdp, 'direct')).toBe(sdp)
    }
  })

  const line = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...AUDIO, ...VIDEO, 'a=ptime:60', '') },
    fc.string().map((rest) => `a=fmtp:111 ${rest}`),
    fc.string().map((rest) => `m=audio 9 RTP 111 ${rest}`),
    fc.string({ unit: 'binary-ascii' }),
  )
  const forAny = (check) =>
    fc.assert(
      fc.property(
        fc.array(line, { maxLength: 40, size: 'max' }).map((lines) => text(lines)),
        fc.constantFrom('direct', 'forwarded'),
        (sdp, path) => void check(sdp, tuneSdp(sdp, path), path),
      ),
      { seed: 5, numRuns: 500 },
    )

  it('does not change when it is tuned again', () =>
    forAny((_, result, path) => expect(tuneSdp(result, path)).toBe(result)))

  it('grows by at most a few words for each section', () =>
    forAny((sdp, result) => {
      const tidy = text(sdp.split(/[\r\n]+/))
      expect(result.length).toBeLessThanOrEqual(
        tidy.length + 50 * (sdp.split('m=audio').length - 1),
      )
    }))

  it('keeps every other line in order, and every codec', () =>
    forAny((sdp, result) => {
      const essence = (whole) =>
        whole
          .split(/[\r\n]+/)
          .filter((one) => !/^($|a=fmtp:111 |a=ptime:)/.test(one))
          .map((one) => (one.startsWith('m=audio') ? new Set(one.split(' ')) : one))
      expect(essence(result)).toEqual(essence(sdp))
    }))
})

it('sets the jitter buffer of voices alone, by the name that the engine knows', () => {
  const receivers = [
    { track: { kind: 'audio' }, jitterBufferTarget: null },
    { track: { kind: 'audio' }, playoutDelayHint: null },
    { track: { kind: 'video' }, jitterBufferTarget: null },
  ]
  tuneConnection({ getReceivers: () => receivers })
  expect(receivers).toEqual([
    { track: { kind: 'audio' }, jitterBufferTarget: 0 },
    { track: { kind: 'audio' }, playoutDelayHint: 0 },
    { track: { kind: 'video' }, jitterBufferTarget: null },
  ])
})
