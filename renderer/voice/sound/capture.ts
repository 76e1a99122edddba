import { openDevice } from './devices'
import { GATE_NAME } from './gate'
import gateWorklet from './gate-worklet?worker&url'

export interface Recipe {
  device: string | null
  echoCancellation: boolean
  suppression: 'off' | 'standard' | 'strong'
  gated: boolean
}

export interface Capture {
  /** What is sent. */
  track: MediaStreamTrack
  /** What a meter shows: the sound before the gate, whether or not `track` is enabled. */
  metered: MediaStreamTrack
  setThreshold(level: number): void
  close(): void
}

export interface CaptureListener {
  ended(): void
  /** The capture is then of no use, and has to be opened again without RNNoise. */
  rnnoiseFailed(): void
}

const MONO = { channelCount: 1, channelCountMode: 'explicit' } as const
/** The only rate that RNNoise knows. */
const SAMPLE_RATE = 48_000

function trackOf(stream: MediaStream): MediaStreamTrack {
  const [track] = stream.getAudioTracks()
  if (!track) throw new DOMException('The stream has no sound', 'NotFoundError')
  return track
}

function outlet(context: AudioContext, node: AudioNode): MediaStreamTrack {
  const destination = new MediaStreamAudioDestinationNode(context, MONO)
  node.connect(destination)
  return trackOf(destination.stream)
}

async function refine(
  context: AudioContext,
  stream: MediaStream,
  recipe: Recipe,
  listener: CaptureListener,
): Promise<Omit<Capture, 'close'>> {
  let voice = context.createMediaStreamSource(stream).connect(new GainNode(context, MONO))
  if (recipe.suppression === 'strong') {
    try {
      const rnnoise = await (await import('./rnnoise')).createRnnoise(context)
      rnnoise.onprocessorerror = () => listener.rnnoiseFailed()
      voice = voice.connect(rnnoise)
    } catch {
      listener.rnnoiseFailed()
    }
  }
  let gate: AudioWorkletNode | undefined
  if (recipe.gated) {
    await context.audioWorklet.addModule(gateWorklet)
    gate = new AudioWorkletNode(context, GATE_NAME, MONO)
    voice.connect(gate)
  }
  return {
    track: outlet(context, gate ?? voice),
    metered: outlet(context, voice),
    setThreshold: (level) => void gate?.parameters.get('threshold')?.setValueAtTime(level, 0),
  }
}

/** WebAudio adds delay, so the microphone's own track is sent unless the recipe needs more. */
export async function openCapture(recipe: Recipe, listener: CaptureListener): Promise<Capture> {
  const stream = await openDevice('audio', recipe.device, {
    echoCancellation: recipe.echoCancellation,
    noiseSuppression: recipe.suppression === 'standard',
    autoGainControl: true,
  })
  const own = trackOf(stream)
  own.onended = () => listener.ended()
  if (recipe.suppression !== 'strong' && !recipe.gated) {
    const metered = own.clone()
    const close = (): void => [own, metered].forEach((track) => track.stop())
    return { track: own, metered, setThreshold: () => undefined, close }
  }

  const context = new AudioContext({ sampleRate: SAMPLE_RATE })
  const close = (...outlets: MediaStreamTrack[]): void => {
    for (const track of [own, ...outlets]) track.stop()
    void context.close()
  }
  try {
    const processed = await refine(context, stream, recipe, listener)
    return { ...processed, close: () => close(processed.track, processed.metered) }
  } catch (error) {
    close()
    throw error
  }
}
