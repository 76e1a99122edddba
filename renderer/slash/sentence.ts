const MINUTE = 60_000
const UNITS: Record<string, number> = {
  m: MINUTE,
  h: 60 * MINUTE,
  d: 24 * 60 * MINUTE,
  w: 7 * 24 * 60 * MINUTE,
}

/**
 * Splits `[time] [reason]`, as in `2h spam` or `3 days spam`. Without a time it is for good. Null if
 * it begins with a number that is no time, which is likelier a slip than a wish for a life sentence.
 */
export function readSentence(text: string): { duration_ms: number | null; reason: string } | null {
  if (!/^[-+.]?\d/.test(text)) return { duration_ms: null, reason: text }
  const time = /^(\d{1,9}) ?(m|mins?|minutes?|h|hours?|d|days?|w|weeks?)(?:[,:]?\s+|$)/i.exec(text)
  const duration_ms = time && Number(time[1]) * UNITS[time[2]![0]!.toLowerCase()]!
  return duration_ms ? { duration_ms, reason: text.slice(time[0].length) } : null
}
