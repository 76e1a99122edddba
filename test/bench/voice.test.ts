import { expect, it } from 'vitest'
import { seeded } from './fill'
import { readPlan } from './voice'
import { concealmentOf, delayOf, median, RATE } from './voice-figures'

/** Noise whose loudness changes at the pace of syllables. */
function babble(seed) {
  const random = seeded(seed)
  const syllables = Array.from({ length: 40 }, () => random() ** 2)
  return (frame) => (syllables[Math.floor(frame / 4000)] ?? 0) * (random() - 0.5) * 20_000
}

const recording = (left, right) =>
  Int16Array.from({ length: 3 * RATE * 2 }, (_, at) => (at % 2 ? right : left)(at >> 1))

it('finds the delay of a quieter copy whose waveform differs', () => {
  const voice = babble(1)
  const delay = delayOf(recording(voice, (frame) => voice(frame - 0.137 * RATE) / 3))
  expect(Math.abs(delay - 137)).toBeLessThanOrEqual(1)
})

it('gives no delay for silence, or for other sound', () => {
  for (const heard of [() => 0, babble(987_654)]) {
    expect(() => delayOf(recording(babble(1), heard))).toThrow('not what was said')
  }
})

it('counts concealment only in a call that lost packets and was heard', () => {
  const after = {
    totalAudioEnergy: 0.03,
    totalSamplesDuration: 3,
    totalSamplesReceived: 144_000,
    concealedSamples: 7200,
    packetsLost: 15,
    packetsReceived: 135,
  }
  const before = Object.fromEntries(Object.keys(after).map((key) => [key, 0]))
  expect(concealmentOf(before, after)).toMatchObject({ concealed: 0.05, lost: 0.1 })
  expect(() => concealmentOf(before, { ...after, totalAudioEnergy: 0 })).toThrow('silent')
  expect(() => concealmentOf(before, { ...after, packetsLost: 0 })).toThrow('No packet')
})

it('takes the median of an even count from both middles', () => {
  expect([median([10, 1, 2]), median([10, 1, 2, 4])]).toEqual([2, 3])
})

it('makes ten calls unless told otherwise, and refuses unknown options', () => {
  expect(readPlan([])).toMatchObject({ calls: 10, pages: false })
  expect(readPlan(['--calls=2', '--only=setup'])).toMatchObject({ calls: 2, only: ['setup'] })
  for (const bad of ['--calls=0', '--only=', '--only=colour', 'x'])
    expect(readPlan([bad])).toBeNull()
})
