const sampleRate = 24_000

export interface Note {
  /** A MIDI note number. */
  pitch: number
  /** Seconds from the start. */
  at: number
  /** Seconds for the note to fall to a third of its strength. */
  decay: number
  strength?: number
}

export interface Tune {
  seconds: number
  /** The loudest sample, from 0 to 1. */
  peak: number
  notes: Note[]
}

/** A soft mallet on a wooden bar: the overtones die sooner than the note. */
const partials = [
  { ratio: 1, level: 1, life: 1 },
  { ratio: 2, level: 0.18, life: 0.6 },
  { ratio: 4, level: 0.1, life: 0.2 },
]

function strike({ pitch, at, decay, strength = 1 }: Note, time: number): number {
  const age = time - at
  if (age <= 0) return 0
  const angle = 2 * Math.PI * 440 * 2 ** ((pitch - 69) / 12) * age
  const ring = partials.reduce(
    (sum, { ratio, level, life }) =>
      sum + level * Math.sin(angle * ratio) * Math.exp(-age / (decay * life)),
    0,
  )
  return strength * (1 - Math.exp(-age / 0.004)) * ring
}

/** The sound starts and ends at zero, so it loops without a click. */
export function wav({ seconds, peak, notes }: Tune): Buffer {
  const samples = Array.from({ length: Math.round(seconds * sampleRate) }, (_, index) => {
    const time = index / sampleRate
    const fade = Math.min(1, (seconds - time) / 0.15)
    return fade * notes.reduce((sum, note) => sum + strike(note, time), 0)
  })
  const gain = (peak * 0x7fff) / samples.reduce((most, each) => Math.max(most, Math.abs(each)), 0)
  const data = Buffer.alloc(samples.length * 2)
  samples.forEach((sample, index) => data.writeInt16LE(Math.round(sample * gain), index * 2))
  return chunk('RIFF', Buffer.from('WAVE'), chunk('fmt ', monoPcm16()), chunk('data', data))
}

function monoPcm16(): Buffer {
  const format = Buffer.alloc(16)
  format.writeUInt16LE(1, 0)
  format.writeUInt16LE(1, 2)
  format.writeUInt32LE(sampleRate, 4)
  format.writeUInt32LE(sampleRate * 2, 8)
  format.writeUInt16LE(2, 12)
  format.writeUInt16LE(16, 14)
  return format
}

function chunk(name: string, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts)
  const header = Buffer.alloc(8, name)
  header.writeUInt32LE(body.length, 4)
  return Buffer.concat([header, body])
}
