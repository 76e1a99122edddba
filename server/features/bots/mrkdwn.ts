import { withEmoji } from './emoji-codes'

const ENTITIES: Record<string, string> = { '&amp;': '&', '&lt;': '<', '&gt;': '>' }
const CALLS_TO_ALL = ['channel', 'here', 'everyone']

/** Code, an address in the open, or something in angle brackets. */
const PIECE = /```([^]*?)```|`[^`\n]+`|<([^<>\n]{1,4000})>|https?:\/\/[^\s<>*~]+(?:~[^\s<>*~]+)*/g

/** Stands for a piece while the text around it is rewritten. No message can hold it. */
const HELD = '\0'

function unescapeEntities(text: string): string {
  return text.replace(/&(?:amp|lt|gt);/g, (entity) => ENTITIES[entity]!)
}

/** Markdown that shows this text as it stands. */
export function literal(text: string): string {
  return text.replace(/[\\`*_~[\]|<]/g, '\\$&').replace(/^([ \t]*)([#>])/gm, '$1\\$2')
}

export function link(url: string, label: string): string {
  if (!/^(https?:\/\/|mailto:)/i.test(url)) return literal(label || url)
  const address = url.replace(/[\s<>\\]/g, encodeURIComponent)
  return label && label !== url ? `[${literal(label)}](<${address}>)` : `<${address}>`
}

export function codeBlock(code: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2)
  const fence = '`'.repeat(longest + 1)
  return `${fence}\n${code.replace(/^\n|\n$/g, '')}\n${fence}`
}

function bracketed(inside: string): string {
  const [target = '', ...rest] = unescapeEntities(inside).split('|')
  const label = rest.join('|')
  if (/^[a-z][a-z\d+.-]*:\S/i.test(target)) return link(target, label)
  if (/^[@#]\S/.test(target))
    return target.charAt(0) + (label.replace(/^[@#]/, '') || target.slice(1))
  if (!target.startsWith('!')) return `\\<${unescapeEntities(inside)}>`
  return CALLS_TO_ALL.includes(target.slice(1)) ? '@everyone' : literal(label || `<${target}>`)
}

/** Slack marks bold and struck text with one sign, at the edges of words and within a line. */
function doubleMarks(text: string, mark: '*' | '~'): string {
  const edge = `[\\p{L}\\p{N}${mark}]`
  const span = new RegExp(
    `(?<!${edge})[${mark}](?!\\s)[^${mark}\\n]+(?<!\\s)[${mark}](?!${edge})`,
    'gu',
  )
  return text.replace(span, (whole) => mark + whole + mark)
}

/** Turns Slack's mrkdwn into Markdown. */
export function fromMrkdwn(mrkdwn: string): string {
  const pieces: string[] = []
  const prose = mrkdwn
    .replaceAll(HELD, '')
    .replace(PIECE, (whole: string, block?: string, inside?: string) => {
      if (block !== undefined) pieces.push(`\n${codeBlock(unescapeEntities(block))}\n`)
      else pieces.push(inside === undefined ? unescapeEntities(whole) : bracketed(inside))
      return HELD
    })
  // To Slack a backslash is a backslash, and a line that starts with # is no heading.
  const plain = unescapeEntities(prose)
    .replace(/\\(?=[!-/:-@[-`{-~\n\0])/g, '\\\\')
    .replaceAll('||', '\\|\\|')
    .replace(/^([ \t]*)(#+ )/gm, '$1\\$2')
    // In Markdown, a quote would go on into the next line.
    .replace(/^(>.*)\n(?=[^>\n])/gm, '$1\n\n')
  let next = 0
  return withEmoji(doubleMarks(doubleMarks(plain, '*'), '~'))
    .replaceAll(HELD, () => pieces[next++]!)
    .trim()
}

export function fromPlainText(text: string): string {
  return literal(withEmoji(unescapeEntities(text)))
}
