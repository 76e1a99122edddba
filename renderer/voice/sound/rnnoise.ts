import { RnnoiseWorkletNode } from '@sapphi-red/web-noise-suppressor'
import model from '@sapphi-red/web-noise-suppressor/rnnoise_simd.wasm?url&inline'
import worklet from '@sapphi-red/web-noise-suppressor/rnnoiseWorklet.js?url'

export async function createRnnoise(context: AudioContext): Promise<AudioWorkletNode> {
  // Inlined, so that the page still needs no right to fetch anything.
  const bytes = Uint8Array.from(atob(model.slice(model.indexOf(',') + 1)), (byte) =>
    byte.charCodeAt(0),
  )
  // A worklet that cannot compile it would say nothing, and put out silence.
  await Promise.all([WebAssembly.compile(bytes), context.audioWorklet.addModule(worklet)])
  return new RnnoiseWorkletNode(context, { maxChannels: 1, wasmBinary: bytes.buffer })
}
