import { continuesWord } from '../../protocol/text/names'

export type TriggerKind = 'people' | 'channels' | 'emoji' | 'commands'

/** What is being typed just before the caret. `start` is where its sign stands. */
export interface Trigger {
  kind: TriggerKind
  start: number
  query: string
}

/** No name or shortcode is longer, so nothing before this can matter. */
const REACH = 130

export function inCodeBlock(before: string): boolean {
  return before.split('```').length % 2 === 0
}

function inCode(before: string): boolean {
  if (inCodeBlock(before)) return true
  const paragraph = before.split(/```|\n\s*\n/).at(-1)!
  return paragraph.replace(/\\`|(?<!`)(`+)(?!`)[^]*?(?<!`)\1(?!`)/g, '').includes('`')
}

function match(before: string, kind: TriggerKind, pattern: RegExp): Trigger | null {
  const [whole, query = ''] = pattern.exec(before.slice(-REACH)) ?? []
  if (whole === undefined) return null
  const start = before.length - whole.length
  const previous = before[start - 1]
  // Addresses, times and escaped signs hold the same characters.
  if (continuesWord(previous) || /[\\/:]/.test(previous ?? '')) return null
  return inCode(before.slice(0, start)) ? null : { kind, start, query }
}

/** A name may hold spaces, but a space after it means that the writer has moved on. */
export function findTrigger(before: string): Trigger | null {
  const command = /^\s*\/(\p{L}[\p{L}\d_-]*|)$/u.exec(before)
  if (command) return { kind: 'commands', start: before.indexOf('/'), query: command[1]! }
  return (
    // Two characters at least, so that Enter after :D or :p sends the face as it is.
    match(before, 'emoji', /:([a-z\d+][\w+-]+|-1)$/i) ??
    match(before, 'people', /@(?!\s)([^\n@#]*)(?<!\s)$/) ??
    match(before, 'channels', /#(?!\s)([^\n@#]*)(?<!\s)$/)
  )
}

/** The `:shortcode:` that ends at the caret. */
export function findShortcode(before: string): Trigger | null {
  return match(before, 'emoji', /:([\w+-]+):$/)
}
