import { onScopeDispose, shallowRef, type ShallowRef } from 'vue'
import { toast } from '../ui/toasts'
import { microphoneTrouble, openMicrophone, releaseMicrophone } from '../voice/microphone'

export const LONGEST_RECORDING_MS = 10 * 60 * 1000
const TYPE = 'audio/webm'
const TICK_MS = 80
const LEVELS = 20

export type Recording =
  | { state: 'idle' }
  | { state: 'opening' }
  /** The latest levels, oldest first, from 0 to 1. */
  | { state: 'recording'; elapsed_ms: number; levels: number[] }

/**
 * `sent`: it goes without being heard first. `left`: the person went to another conversation.
 * `lost`: the microphone went away.
 */
export type Ending = 'stopped' | 'sent' | 'cancelled' | 'limit' | 'left' | 'lost'

export interface Recorder {
  recording: ShallowRef<Recording>
  start: () => Promise<void>
  end: (ending: Ending) => void
}

function levelOf(analyser: AnalyserNode): number {
  const samples = new Float32Array(analyser.fftSize)
  analyser.getFloatTimeDomainData(samples)
  return Math.min(1, Math.sqrt(Math.max(...samples.map(Math.abs))))
}

export function useRecorder(
  ended: (sound: Blob, duration_ms: number, ending: Ending) => void,
): Recorder {
  const recording = shallowRef<Recording>({ state: 'idle' })
  let finish: ((ending: Ending) => void) | null = null

  function record(microphone: MediaStream): (ending: Ending) => void {
    const recorder = new MediaRecorder(microphone, {
      mimeType: `${TYPE};codecs=opus`,
      audioBitsPerSecond: 48_000,
    })
    const parts: Blob[] = []
    recorder.ondataavailable = ({ data }) => parts.push(data)
    recorder.start(1000)
    const since = performance.now()

    const context = new AudioContext()
    const analyser = context.createAnalyser()
    context.createMediaStreamSource(microphone).connect(analyser)

    let levels = Array<number>(LEVELS).fill(0)
    const tick = (): void => {
      const elapsed_ms = performance.now() - since
      levels = [...levels.slice(1), levelOf(analyser)]
      recording.value = { state: 'recording', elapsed_ms, levels }
      if (elapsed_ms >= LONGEST_RECORDING_MS) end('limit')
    }
    const timer = setInterval(tick, TICK_MS)
    tick()

    let outcome: Ending = 'lost'
    // Also comes unasked, after an error or once the microphone is unplugged.
    recorder.onstop = () => {
      if (outcome === 'lost') end('lost')
      const duration = Math.round(performance.now() - since)
      ended(new Blob(parts, { type: TYPE }), duration, outcome)
    }
    return (ending) => {
      outcome = ending
      clearInterval(timer)
      if (recorder.state !== 'inactive') recorder.stop()
      releaseMicrophone(microphone)
      void context.close()
    }
  }

  async function start(): Promise<void> {
    if (recording.value.state !== 'idle') return
    const opening: Recording = { state: 'opening' }
    recording.value = opening
    let microphone: MediaStream | null = null
    try {
      microphone = await openMicrophone()
      if (recording.value === opening) finish = record(microphone)
      else releaseMicrophone(microphone)
    } catch (error) {
      releaseMicrophone(microphone)
      if (recording.value !== opening) return
      recording.value = { state: 'idle' }
      toast(microphoneTrouble(error), 'danger')
    }
  }

  function end(ending: Ending): void {
    finish?.(ending)
    finish = null
    recording.value = { state: 'idle' }
  }

  onScopeDispose(() => end('left'))

  return { recording, start, end }
}
