import { nestsDeeperThan } from '../../../protocol/envelope'
import { ParlorError, toFailure } from '../../../protocol/errors'
import { decodeText } from '../../decode-text'
import { withEmoji } from './emoji-codes'
import { codeBlock, fromMrkdwn, fromPlainText, link, literal } from './mrkdwn'

const DEEPEST = 32

/** Senders put all sorts of things in, and what cannot be read is passed over. */
type Part = Record<string, unknown>

function isPart(value: unknown): value is Part {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

function partsOf(value: unknown): Part[] {
  return Array.isArray(value) ? value.filter(isPart) : []
}

function textOf(value: unknown): string {
  if (typeof value === 'number') return String(value)
  return typeof value === 'string' ? value.replace(/\r\n?/g, '\n') : ''
}

function lines(all: string[], gap = '\n'): string {
  return all.filter((line) => line.trim() !== '').join(gap)
}

/** Markdown's marks must touch the words that they enclose. */
function marked(text: string, mark: string): string {
  const words = text.trim()
  return words && !words.includes('\n') ? text.replace(words, () => mark + words + mark) : text
}

function textObject(value: unknown): string {
  if (!isPart(value)) return fromMrkdwn(textOf(value))
  return (value.type === 'plain_text' ? fromPlainText : fromMrkdwn)(textOf(value.text))
}

function richText(part: Part): string {
  const children = partsOf(part.elements)
  const inner = children.map(richText)
  const text = textOf(part.text)
  const style = isPart(part.style) ? part.style : {}
  switch (part.type) {
    case 'rich_text_section':
      return inner.join('')
    case 'rich_text_list':
      return lines(inner.map((item) => `${part.style === 'ordered' ? '1.' : '-'} ${item}`))
    case 'rich_text_quote':
      return inner.join('').replace(/^/gm, '> ')
    case 'rich_text_preformatted':
      return codeBlock(children.map((child) => textOf(child.text ?? child.url)).join(''))
    case 'link':
      return link(textOf(part.url), text)
    case 'emoji':
      return literal(withEmoji(`:${textOf(part.name)}:`))
    case 'broadcast':
      return '@everyone'
    default:
      if (style.code && !text.includes('`')) return marked(text, '`')
      return marked(literal(text), `${style.bold ? '**' : ''}${style.italic ? '*' : ''}`)
  }
}

function element(part: Part): string {
  if (part.type === 'image') return link(textOf(part.image_url), textOf(part.alt_text))
  if (part.type !== 'button') return textObject(part.text === undefined ? '' : part)
  return part.url ? link(textOf(part.url), textOf(isPart(part.text) && part.text.text)) : ''
}

function block(part: Part): string {
  switch (part.type) {
    case 'header':
      return marked(textObject(part.text), '**')
    case 'markdown':
      return textOf(part.text)
    case 'rich_text':
      return lines(partsOf(part.elements).map(richText), '\n\n')
    case 'context':
    case 'actions':
      return lines(partsOf(part.elements).map(element), ' · ')
    case 'image':
      return element(part)
    default:
      return lines(
        [part.text, ...partsOf(part.fields)]
          .map(textObject)
          .concat(partsOf([part.accessory]).map(element)),
      )
  }
}

function blocks(value: unknown): string {
  return lines(partsOf(value).map(block), '\n\n')
}

function attachment(part: Part): string {
  const title = textOf(part.title)
  const fields = partsOf(part.fields).map((field) =>
    lines([marked(fromPlainText(textOf(field.title)), '**'), textObject(field.value)], ': '),
  )
  const whole = lines([
    textObject(part.pretext),
    marked(part.title_link ? link(textOf(part.title_link), title) : textObject(title), '**'),
    textObject(part.text),
    ...fields,
    blocks(part.blocks),
    textObject(part.footer),
  ])
  return whole || textObject(part.fallback)
}

function refuse(cause: string): never {
  throw new ParlorError('malformed', cause)
}

/** Form fields are not always encoded: `curl -d 'payload={…}'` sends them as they were typed. */
function fromForm(form: string): string {
  const raw = /^payload=(\{[^]*\})$/.exec(form)?.[1]
  // Quotation marks that are left as they are mean that nothing was encoded.
  if (raw?.includes('"')) return raw
  const field = /(?:^|&)payload=([^&]*)/.exec(form)?.[1]
  if (field === undefined) refuse('Send a JSON object, or a form with one as “payload”.')
  try {
    return decodeURIComponent(field.replaceAll('+', ' '))
  } catch {
    return refuse('The form’s “payload” is not percent-encoded UTF-8.')
  }
}

/** Shell scripts paste a command's output between the quotation marks, line ends and all. */
function escapeLineEnds(json: string): string {
  return json.replace(/"(?:[^"\\]+|\\[^])*"?/g, (text) =>
    text.replaceAll('\n', '\\n').replaceAll('\t', '\\t'),
  )
}

/** A post in Slack's format, as JSON or in a form. The content type is not asked: it is often wrong. */
export function readPost(body: Uint8Array): Part {
  const text = decodeText(body)?.trim() ?? refuse('The body is not valid UTF-8.')
  const json = text.startsWith('{') ? text : fromForm(text)
  if (nestsDeeperThan(json, DEEPEST)) refuse(`The JSON is nested more than ${DEEPEST} deep.`)
  let post: unknown
  try {
    post = JSON.parse(escapeLineEnds(json))
  } catch (error) {
    refuse(`That is not JSON: ${toFailure(error).message}`)
  }
  return isPart(post) ? post : refuse('The JSON is not an object.')
}

/** Empty if the post says nothing. */
export function toMarkdown(post: Part): string {
  const text = (post.mrkdwn === false ? fromPlainText : fromMrkdwn)(textOf(post.text))
  // With blocks, `text` is their summary. Attachments add to either.
  const body = text.trim() === '' ? blocks(post.blocks) : text
  return lines([body, ...partsOf(post.attachments).map(attachment)], '\n\n')
}
