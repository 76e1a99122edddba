import type { Message } from '../../protocol/messages'

/* A run is a stretch of one channel's messages, oldest first, with no gap in `seq`. */

export const PAGE = 60
export const HELD = 400

export function firstSeq(run: Message[]): number {
  return run[0]?.seq ?? 0
}

export function lastSeq(run: Message[]): number {
  return run.at(-1)?.seq ?? 0
}

/** Adds whatever adjoins the run, at either end. Messages beyond a gap are left to be fetched. */
export function extend(run: Message[], arrivals: Message[]): Message[] {
  const bySeq = new Map(arrivals.map((message) => [message.seq, message]))
  const walk = (from: number, step: number): Message[] => {
    const found: Message[] = []
    for (let next = bySeq.get(from); next; next = bySeq.get(next.seq + step)) found.push(next)
    return found
  }
  const older = walk(firstSeq(run) - 1, -1).reverse()
  const newer = walk(lastSeq(run) + 1, 1)
  return older.length || newer.length ? [...older, ...run, ...newer] : run
}

/** Takes in the latest page, which replaces the run if a gap lies between the two. */
export function withLatest(run: Message[], page: Message[]): Message[] {
  return firstSeq(page) > lastSeq(run) + 1 ? page : extend(run, page)
}

export function bounded(run: Message[], keep: 'oldest' | 'newest'): Message[] {
  if (run.length <= HELD) return run
  return keep === 'oldest' ? run.slice(0, HELD) : run.slice(-HELD)
}
