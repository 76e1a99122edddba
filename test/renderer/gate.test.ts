import { describe, expect, it } from 'vitest'
import { Gate, HANG_MS, LOOK_AHEAD_MS } from '../../renderer/voice/sound/gate'

const PER_MS = 48
const [HUM, SOFT, LOUD] = [2 ** -11, 2 ** -8, 2 ** -2]

/** Takes stretches of [milliseconds, amplitude], and gives what was sent for each moment of them. */
function gated(...stretches) {
  const input = Float32Array.from(
    stretches.flatMap(([ms, level]) => Array(ms * PER_MS).fill(level)),
  )
  const output = new Float32Array(input.length)
  const gate = new Gate(PER_MS * 1000)
  for (let at = 0; at < input.length; at += 128) {
    gate.process(input.subarray(at, at + 128), output.subarray(at, at + 128), -40)
  }
  return (ms) => output[(ms + LOOK_AHEAD_MS) * PER_MS]
}

describe('voice activation', () => {
  const sent = gated([200, HUM], [40, SOFT], [100, LOUD], [600, HUM])

  it('sends nothing that stays below the threshold', () => {
    expect([sent(0), sent(150)]).toEqual([0, 0])
  })

  it('keeps the soft start of a word', () => {
    expect([sent(200), sent(240)]).toEqual([SOFT, LOUD])
  })

  it('stays open over a short pause, and then closes', () => {
    expect([sent(330 + HANG_MS), sent(360 + HANG_MS)]).toEqual([HUM, 0])
  })
})
