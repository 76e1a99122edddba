import { Gate, GATE_NAME } from './gate'

// TypeScript has no library for an audio worklet's globals.
declare const sampleRate: number
declare const AudioWorkletProcessor: new () => object
declare function registerProcessor(name: string, processor: new () => object): void

class GateProcessor extends AudioWorkletProcessor {
  static readonly parameterDescriptors = [{ name: 'threshold', automationRate: 'k-rate' }]
  private readonly gate = new Gate(sampleRate)

  process(
    inputs: Float32Array[][],
    outputs: Float32Array[][],
    { threshold }: { threshold: Float32Array },
  ): boolean {
    const input = inputs[0]?.[0]
    const output = outputs[0]?.[0]
    if (input && output) this.gate.process(input, output, threshold[0] ?? 0)
    return true
  }
}

registerProcessor(GATE_NAME, GateProcessor)
