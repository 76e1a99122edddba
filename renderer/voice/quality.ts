export type Route = 'direct' | 'relay' | 'server'

/** One connection's statistics at one moment. The counts are of all its sound so far. */
export interface Reading {
  roundTripMs: number
  relayed: boolean
  received: number
  lost: number
}

export interface Quality {
  roundTripMs: number
  /** From 0 to 1. */
  loss: number
  relayed: boolean
  grade: 'good' | 'fair' | 'poor'
}

interface Statistic {
  type: string
  kind?: string
  selectedCandidatePairId?: string
  localCandidateId?: string
  remoteCandidateId?: string
  candidateType?: string
  relayProtocol?: string
  currentRoundTripTime?: number
  packetsReceived?: number
  packetsLost?: number
}

const FAIR = { roundTripMs: 250, loss: 0.03 }
const POOR = { roundTripMs: 500, loss: 0.1 }

/** Null until a route has been chosen. */
export function read(report: ReadonlyMap<string, Statistic>): Reading | null {
  const all = [...report.values()]
  const pair = report.get(
    all.find((one) => one.selectedCandidatePairId)?.selectedCandidatePairId ?? '',
  )
  if (!pair) return null
  const ends = [pair.localCandidateId, pair.remoteCandidateId].map((id) => report.get(id ?? ''))
  const voices = all.filter(({ type, kind }) => type === 'inbound-rtp' && kind === 'audio')
  return {
    roundTripMs: (pair.currentRoundTripTime ?? 0) * 1000,
    // A relayed candidate that was learnt from the other side calls itself `prflx`.
    relayed: ends.some((end) => end?.candidateType === 'relay' || end?.relayProtocol !== undefined),
    received: voices.reduce((sum, voice) => sum + (voice.packetsReceived ?? 0), 0),
    lost: voices.reduce((sum, voice) => sum + (voice.packetsLost ?? 0), 0),
  }
}

function lossBetween(before: Reading | undefined, now: Reading): number {
  // Late and repeated packets make the count of lost ones fall.
  const lost = Math.max(0, now.lost - (before?.lost ?? 0))
  const received = Math.max(0, now.received - (before?.received ?? 0))
  return lost && lost / (lost + received)
}

/** The worst of each figure, over all connections. */
export function judge(readings: { before?: Reading; now: Reading }[]): Quality | null {
  if (readings.length === 0) return null
  const roundTripMs = Math.max(...readings.map(({ now }) => now.roundTripMs))
  const loss = Math.max(...readings.map(({ before, now }) => lossBetween(before, now)))
  const reaches = (limit: typeof FAIR): boolean =>
    roundTripMs >= limit.roundTripMs || loss >= limit.loss
  return {
    roundTripMs,
    loss,
    relayed: readings.some(({ now }) => now.relayed),
    grade: reaches(POOR) ? 'poor' : reaches(FAIR) ? 'fair' : 'good',
  }
}
