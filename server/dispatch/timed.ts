import type { Services } from '../services'

/** Ordinary work is far quicker than this, and is not charged. */
const FREE_MS = 10

/**
 * Runs work against the user's share of the server's time: a long text can cost a thousand times
 * what a short one does. Call it within a turn of the store, so that requests which were sent
 * together cannot all pass before the first is paid for.
 */
export async function timed<Result>(
  { allowances, limits }: Services,
  userId: string,
  work: () => Promise<Result>,
): Promise<Result> {
  await allowances.spend('work_ms_per_second', userId)
  await allowances.refund('work_ms_per_second', userId)
  const started = performance.now()
  try {
    return await work()
  } finally {
    // The machine may have been asleep meanwhile, which must not silence anyone for long.
    const ms = Math.min(performance.now() - started, limits.work_ms_burst)
    if (ms > FREE_MS) await allowances.charge('work_ms_per_second', userId, ms)
  }
}
