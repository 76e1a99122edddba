import type { Tune } from './synthesiser'

// All in D major, so that one sound can follow another without a clash.
const [D4, A4, D5, E5, Fs5, A5, B5] = [62, 69, 74, 76, 78, 81, 83] as const

export const tunes: Record<string, Tune> = {
  ringtone: {
    seconds: 3.2,
    peak: 0.6,
    notes: [
      { pitch: D4, at: 0, decay: 0.5, strength: 0.5 },
      { pitch: D5, at: 0, decay: 0.22 },
      { pitch: Fs5, at: 0.16, decay: 0.22, strength: 0.85 },
      { pitch: A5, at: 0.32, decay: 0.3 },
      { pitch: A4, at: 0.8, decay: 0.45, strength: 0.5 },
      { pitch: B5, at: 0.8, decay: 0.2, strength: 0.8 },
      { pitch: A5, at: 0.96, decay: 0.2, strength: 0.8 },
      { pitch: E5, at: 1.12, decay: 0.2, strength: 0.8 },
      { pitch: D4, at: 1.28, decay: 0.4, strength: 0.4 },
      { pitch: Fs5, at: 1.28, decay: 0.38 },
    ],
  },
  ringback: {
    seconds: 3,
    peak: 0.25,
    notes: [
      { pitch: D4, at: 0, decay: 0.3, strength: 0.6 },
      { pitch: A4, at: 0, decay: 0.3 },
      { pitch: D4, at: 0.42, decay: 0.42, strength: 0.5 },
      { pitch: A4, at: 0.42, decay: 0.42, strength: 0.8 },
    ],
  },
  connected: {
    seconds: 0.7,
    peak: 0.35,
    notes: [
      { pitch: D5, at: 0, decay: 0.1, strength: 0.8 },
      { pitch: A5, at: 0.11, decay: 0.14 },
    ],
  },
  ended: {
    seconds: 0.8,
    peak: 0.35,
    notes: [
      { pitch: A4, at: 0, decay: 0.11 },
      { pitch: D4, at: 0.14, decay: 0.17 },
    ],
  },
}
