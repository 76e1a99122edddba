import type { SignalData } from 'simple-peer'

/** Null for anything else than a description or a candidate, on which a peer would shut down. */
export function parseSignal(data: string): SignalData | null {
  try {
    const signal = JSON.parse(data) as {
      type?: unknown
      sdp?: unknown
      candidate?: { candidate?: unknown }
    }
    const describes =
      (signal.type === 'offer' || signal.type === 'answer') && typeof signal.sdp === 'string'
    const known =
      describes || typeof signal.candidate?.candidate === 'string' || signal.type === 'renegotiate'
    return known ? (signal as SignalData) : null
  } catch {
    return null
  }
}
