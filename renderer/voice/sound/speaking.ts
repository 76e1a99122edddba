/** In dBFS: above a quiet room, below a soft voice. */
export const SPEECH_DB = -50
const HOLD_MS = 400

/** Turns levels into whether someone is speaking, without flickering between their words. */
export function followSpeech(): (loud: boolean) => boolean {
  let until = 0
  return (loud) => {
    const now = performance.now()
    if (loud) until = now + HOLD_MS
    return now < until
  }
}
