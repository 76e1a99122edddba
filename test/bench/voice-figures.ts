import { correlation } from '../e2e/support/speech'

export const RATE = 48_000
const PER_MS = RATE / 1000
const SMOOTHING_MS = 10
const LONGEST_DELAY_MS = 800
const PARTS = 3
const LEAST_LIKENESS = 0.6
const DRIFT_MS = 80

export function median(values) {
  const sorted = [...values].sort((a, b) => a - b)
  const middle = (sorted.length - 1) / 2
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2
}

/** Loudness for each millisecond. Codecs and noise suppressors keep it, unlike the waveform. */
function envelope(stereo, channel) {
  const length = Math.max(0, Math.floor(stereo.length / 2 / PER_MS) - SMOOTHING_MS)
  return Array.from({ length }, (_, ms) => {
    let energy = 0
    for (let frame = ms * PER_MS; frame < (ms + SMOOTHING_MS) * PER_MS; frame++) {
      energy += stereo[frame * 2 + channel] ** 2
    }
    return Math.sqrt(energy)
  })
}

function bestMatch(mouth, ear, from, to) {
  const heard = ear.slice(from, to)
  const scores = Array.from({ length: LONGEST_DELAY_MS }, (_, delay) =>
    correlation(mouth.slice(from - delay, to - delay), heard),
  )
  const likeness = Math.max(...scores)
  return { likeness, delay: scores.indexOf(likeness) }
}

/**
 * By how many milliseconds the right channel trails the left. Throws unless it is the same speech.
 * It is matched in parts, because a jitter buffer changes the delay as it goes.
 */
export function delayOf(stereo) {
  const [mouth, ear] = [envelope(stereo, 0), envelope(stereo, 1)]
  const length = Math.floor((ear.length - LONGEST_DELAY_MS) / PARTS)
  const matches = Array.from({ length: PARTS }, (_, part) => {
    const from = LONGEST_DELAY_MS + part * length
    return bestMatch(mouth, ear, from, from + length)
  })
  const delays = matches.flatMap(({ likeness, delay }) => (likeness < LEAST_LIKENESS ? [] : delay))
  const middle = median(delays)
  if (delays.filter((delay) => Math.abs(delay - middle) <= DRIFT_MS).length < 2) {
    throw new Error(`What was heard is not what was said: ${JSON.stringify(matches)}`)
  }
  return middle
}

/** From two readings of the receiver's statistics, between which speech never paused. */
export function concealmentOf(before, after) {
  const grown = (key) => after[key] - before[key]
  const level = Math.sqrt(grown('totalAudioEnergy') / grown('totalSamplesDuration'))
  if (!(level > 0.01)) throw new Error('The call fell silent while packets were being lost.')
  if (!(grown('packetsLost') > 0)) throw new Error('No packet was lost.')
  return {
    concealed: grown('concealedSamples') / grown('totalSamplesReceived'),
    lost: grown('packetsLost') / (grown('packetsLost') + grown('packetsReceived')),
    lossy_buffer_ms: (1000 * grown('jitterBufferDelay')) / grown('jitterBufferEmittedCount'),
  }
}

/** What the jitter buffer held, and what the call sent, between two readings. */
export function costOf(before, after) {
  const grown = (key) => after[key] - before[key]
  return {
    buffer_ms: (1000 * grown('jitterBufferDelay')) / grown('jitterBufferEmittedCount'),
    kbps: (8 * (grown('bytesReceived') + grown('headerBytesReceived'))) / grown('timestamp'),
  }
}
