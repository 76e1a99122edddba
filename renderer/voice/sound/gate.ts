import { loudness } from './loudness'

export const GATE_NAME = 'gate'
export const LOOK_AHEAD_MS = 50
export const HANG_MS = 300
const FADE_MS = 5

/** Voice activation. The sound runs late, so that the gate is open before a word's soft start. */
export class Gate {
  private readonly waiting: Float32Array
  private readonly hang: number
  private readonly fade: number
  private position = 0
  private openFor = 0
  private gain = 0

  constructor(sampleRate: number) {
    const perMs = sampleRate / 1000
    this.waiting = new Float32Array(Math.round(LOOK_AHEAD_MS * perMs))
    this.hang = (LOOK_AHEAD_MS + HANG_MS) * perMs
    this.fade = 1 / (FADE_MS * perMs)
  }

  process(input: Float32Array, output: Float32Array, threshold: number): void {
    if (loudness(input) >= threshold) this.openFor = this.hang
    const step = this.openFor > 0 ? this.fade : -this.fade
    this.openFor = Math.max(0, this.openFor - input.length)
    for (let index = 0; index < input.length; index++) {
      this.gain = Math.min(1, Math.max(0, this.gain + step))
      output[index] = (this.waiting[this.position] ?? 0) * this.gain
      this.waiting[this.position] = input[index] ?? 0
      this.position = (this.position + 1) % this.waiting.length
    }
  }
}
