export const SILENCE_DB = -100

/** The samples' mean power, in dBFS. */
export function loudness(samples: Float32Array): number {
  let power = 0
  for (const sample of samples) power += sample * sample
  return Math.max(SILENCE_DB, 10 * Math.log10(power / (samples.length || 1)))
}
