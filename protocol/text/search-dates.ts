/** From its first millisecond, and up to but without `until`. */
export interface Period {
  from: number
  until: number
}

/** Every zone's day starts on a quarter of an hour, within this many of them from UTC's. */
const QUARTERS = 60
const QUARTER_MS = 15 * 60_000
const DAY_MS = 24 * 60 * 60_000

/** Gives the date in a zone at a time, as midnight UTC of that date. */
type Calendar = (time: number) => number

function calendarOf(timeZone: string): Calendar {
  let format: Intl.DateTimeFormat
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone })
  } catch {
    return calendarOf('UTC')
  }
  return (time) => {
    const parts = format.formatToParts(time)
    const part = (name: string): number => Number(parts.find(({ type }) => type === name)?.value)
    return Date.UTC(part('year'), part('month') - 1, part('day'))
  }
}

/** Found by halving, since a change of the clocks can skip midnight. */
function startOf(date: number, calendar: Calendar): number {
  let [early, late] = [-QUARTERS, QUARTERS]
  while (early < late) {
    const middle = Math.floor((early + late) / 2)
    if (calendar(date + middle * QUARTER_MS) >= date) late = middle
    else early = middle + 1
  }
  return date + early * QUARTER_MS
}

function datesOf(text: string, today: () => number): Period | null {
  if (text === 'today') return { from: today(), until: today() + DAY_MS }
  if (text === 'yesterday') return { from: today() - DAY_MS, until: today() }
  const match = /^([1-9]\d{3})(?:-(\d\d?)(?:-(\d\d?))?)?$/.exec(text)
  if (!match) return null
  const [year, month, day] = [Number(match[1]), Number(match[2] ?? 1) - 1, Number(match[3] ?? 1)]
  const from = Date.UTC(year, month, day)
  if (new Date(from).getUTCMonth() !== month) return null
  if (match[3]) return { from, until: from + DAY_MS }
  return { from, until: match[2] ? Date.UTC(year, month + 1) : Date.UTC(year + 1, 0) }
}

/** Reads an ISO day, month or year, `today` or `yesterday`. An unknown zone counts as UTC. */
export function parsePeriod(text: string, timeZone: string, now: number): Period | null {
  const dates = datesOf(text, () => calendarOf(timeZone)(now))
  if (!dates) return null
  const calendar = calendarOf(timeZone)
  return { from: startOf(dates.from, calendar), until: startOf(dates.until, calendar) }
}
