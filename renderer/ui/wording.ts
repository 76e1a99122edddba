const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' })
const moment = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' })
const day = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' })

export function formatTime(time: number): string {
  return clock.format(time)
}

export function formatMoment(time: number): string {
  return moment.format(time)
}

export function sameDay(a: number, b: number): boolean {
  return new Date(a).toDateString() === new Date(b).toDateString()
}

export function formatDay(time: number, now: number): string {
  if (sameDay(time, now)) return 'Today'
  const yesterday = new Date(now)
  yesterday.setDate(yesterday.getDate() - 1)
  return sameDay(time, yesterday.getTime()) ? 'Yesterday' : day.format(time)
}

export function formatDuration(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000))
  const minutes = Math.floor(seconds / 60)
  const hours = Math.floor(minutes / 60)
  const sixtieths = (value: number): string => String(value % 60).padStart(2, '0')
  return `${hours ? `${hours}:${sixtieths(minutes)}` : minutes}:${sixtieths(seconds)}`
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString()} ${count === 1 ? one : many}`
}

export function initials(name: string, count: number): string {
  const letters = name.split(/\s+/).flatMap((word) => /[\p{L}\p{N}]/u.exec(word)?.[0] ?? [])
  return letters.slice(0, count).join('').toLocaleUpperCase() || ([...name][0] ?? '')
}

/** Whether a name answers a search, whatever its letter case and accents. */
export function matches(name: string, query: string): boolean {
  const bare = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()
  return bare(name).includes(bare(query.trim()))
}
