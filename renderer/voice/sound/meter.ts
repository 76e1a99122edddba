import { loudness, SILENCE_DB } from './loudness'

// Chromium's alone, and so not in TypeScript's library.
declare const MediaStreamTrackProcessor: new (options: {
  track: MediaStreamTrack
  maxBufferSize: number
}) => { readable: ReadableStream<AudioData> }

const LOOK_EVERY_MS = 80

const looks = new Set<() => void>()
let timer: ReturnType<typeof setInterval> | undefined

function measure(frame: AudioData): number {
  const samples = new Float32Array(frame.numberOfFrames)
  frame.copyTo(samples, { planeIndex: 0, format: 'f32-planar' })
  frame.close()
  return loudness(samples)
}

/**
 * Reports a track's level in dBFS until the result is called. It sits beside the sound's path and
 * reads only the newest frame at each look, on one timer for all, so a full room costs little.
 */
export function meter(track: MediaStreamTrack, report: (level: number) => void): () => void {
  if (track.readyState === 'ended') return () => undefined
  const reader = new MediaStreamTrackProcessor({ track, maxBufferSize: 1 }).readable.getReader()
  let reading = false

  function look(): void {
    if (reading) return report(SILENCE_DB)
    reading = true
    void reader.read().then(({ value }) => {
      if (!value) return
      reading = false
      const level = measure(value)
      if (looks.has(look)) report(level)
    })
  }

  looks.add(look)
  timer ??= setInterval(() => looks.forEach((one) => one()), LOOK_EVERY_MS)
  return () => {
    looks.delete(look)
    void reader.cancel()
    if (looks.size > 0) return
    clearInterval(timer)
    timer = undefined
  }
}
