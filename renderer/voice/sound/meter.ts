import { loudness, SILENCE_DB } from './loudness'

// Chromium's alone, and so not in TypeScript's library.
declare const MediaStreamTrackProcessor: new (options: {
  track: MediaStreamTrack
  maxBufferSize: number
}) => { readable: ReadableStream<AudioData> }

const LOOK_EVERY_MS = 80

const looks = new Set<() => void>()
let timer: ReturnType<typeof setInterval> | undefined
let analysing: AudioContext | undefined

function measure(frame: AudioData): number {
  const samples = new Float32Array(frame.numberOfFrames)
  frame.copyTo(samples, { planeIndex: 0, format: 'f32-planar' })
  frame.close()
  return loudness(samples)
}

interface Probe {
  read(report: (level: number) => void): void
  close(): void
}

function readFrames(track: MediaStreamTrack): Probe {
  const reader = new MediaStreamTrackProcessor({ track, maxBufferSize: 1 }).readable.getReader()
  let reading = false
  return {
    read(report) {
      if (reading) return report(SILENCE_DB)
      reading = true
      void reader.read().then(({ value }) => {
        if (!value) return
        reading = false
        report(measure(value))
      })
    },
    close: () => void reader.cancel(),
  }
}

/** For Firefox and Safari. It costs more, since WebAudio handles every sample. */
function analyse(track: MediaStreamTrack): Probe {
  const context = (analysing ??= new AudioContext())
  void context.resume()
  const analyser = new AnalyserNode(context, { fftSize: 512 })
  const source = context.createMediaStreamSource(new MediaStream([track]))
  source.connect(analyser)
  const samples = new Float32Array(analyser.fftSize)
  return {
    read(report) {
      analyser.getFloatTimeDomainData(samples)
      report(loudness(samples))
    },
    close: () => source.disconnect(),
  }
}

/**
 * Reports a track's level in dBFS until the result is called. It sits beside the sound's path and
 * reads only the newest frame at each look, on one timer for all, so a full room costs little.
 */
export function meter(track: MediaStreamTrack, report: (level: number) => void): () => void {
  if (track.readyState === 'ended') return () => undefined
  const probe = 'MediaStreamTrackProcessor' in globalThis ? readFrames(track) : analyse(track)
  const look = (): void => probe.read((level) => looks.has(look) && report(level))

  looks.add(look)
  timer ??= setInterval(() => looks.forEach((one) => one()), LOOK_EVERY_MS)
  return () => {
    looks.delete(look)
    probe.close()
    if (looks.size > 0) return
    clearInterval(timer)
    timer = undefined
    void analysing?.close()
    analysing = undefined
  }
}
