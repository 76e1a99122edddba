const FIRST_WAIT_MS = 500
const LONGEST_WAIT_MS = 15_000
const LONGEST_ASKED_WAIT_MS = 60 * 60_000

/** Doubles with each failure. The jitter keeps a whole server's clients from returning at once. */
export function backoff(failures: number): number {
  const wait = Math.min(FIRST_WAIT_MS * 2 ** failures, LONGEST_WAIT_MS)
  return Math.round(wait * (0.5 + Math.random() / 2))
}

/** A server may ask for a longer wait, within reason: a timer that overflows fires at once. */
export function retryWait(failures: number, asked = 0): number {
  return Math.max(backoff(failures), Math.min(asked, LONGEST_ASKED_WAIT_MS))
}
