import type { Message } from '../../protocol/messages'

export const PAGE = 100
export const HELD = 400

/**
 * All that one timeline has between two `seq`s of its channel, both included, oldest first. The
 * bounds are kept apart from the messages, since a long stretch may hold nothing that is shown.
 */
export interface Run {
  messages: Message[]
  from: number
  to: number
}

/** A deleted message keeps its place only for the sake of its thread. */
export function isShown({ deleted, thread }: Message): boolean {
  return !deleted || Boolean(thread?.count)
}

/** Whether two neighbours are withheld for one reason, and so share a line. A thread keeps its own. */
export function foldTogether(one: Message | undefined, next: Message | undefined): boolean {
  if (!one?.withheld || !next) return false
  if (one.withheld === 'forged' || one.withheld !== next.withheld) return false
  return !one.thread?.count && !next.thread?.count
}

export function newerCopy(held: Message | undefined, arrived: Message): Message {
  if (!held) return arrived
  const opened = held.withheld === 'waiting' && arrived.withheld !== 'waiting'
  return arrived.revision > held.revision || (opened && arrived.revision === held.revision)
    ? arrived
    : held
}

function withCopies(messages: Message[], arrivals: Message[]): Message[] {
  if (arrivals.length === 0) return messages
  const bySeq = new Map(messages.map((message) => [message.seq, message]))
  for (const one of arrivals) bySeq.set(one.seq, newerCopy(bySeq.get(one.seq), one))
  return [...bySeq.values()].sort((a, b) => a.seq - b.seq)
}

/** Adds a page that touches the run. One beyond a gap is left to be fetched again. */
export function joined(run: Run, page: Run): Run {
  if (page.from > run.to + 1 || page.to < run.from - 1) return run
  return {
    messages: withCopies(run.messages, page.messages),
    from: Math.min(run.from, page.from),
    to: Math.max(run.to, page.to),
  }
}

/** `pushed` is of the whole channel: what belongs elsewhere still proves that nothing was missed. */
export function withPushed(run: Run, pushed: Message[], belongs: (one: Message) => boolean): Run {
  const seqs = new Set(pushed.map(({ seq }) => seq))
  let { to } = run
  while (seqs.has(to + 1)) to++
  const inside = pushed.filter((one) => one.seq >= run.from && one.seq <= to && belongs(one))
  if (inside.length === 0 && to === run.to) return run
  return { messages: withCopies(run.messages, inside), from: run.from, to }
}

/**
 * Lets go of what is farthest from the reader. Tombstones only fend off stale copies, so they go
 * first, and a stretch of them never crowds out what can be read. Nor does a folded stretch of
 * withheld messages, of which the two ends are kept.
 */
export function bounded(run: Run, readerSeq: number): Run {
  if (run.messages.length <= HELD) return run
  const shown = run.messages
    .filter(isShown)
    .filter((one, at, all) => !(foldTogether(all[at - 1], one) && foldTogether(one, all[at + 1])))
  const reader = shown.filter(({ seq }) => seq < readerSeq).length
  const start = Math.max(0, Math.min(reader - HELD / 2, shown.length - HELD))
  return {
    messages: shown.slice(start, start + HELD),
    from: (shown[start - 1]?.seq ?? run.from - 1) + 1,
    to: (shown[start + HELD]?.seq ?? run.to + 1) - 1,
  }
}
