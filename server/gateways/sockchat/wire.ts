import { ParlorError } from '../../../protocol/errors'
import { oneLine } from '../plain-text'

export type Request =
  | { kind: 'ping' }
  | { kind: 'auth'; who: string; secret: string }
  | { kind: 'message'; text: string }

export type Field = string | number | boolean

/** Bold name, italic name, underlined name, colon, private. */
export const FLAGS = { plain: '10010', action: '11000', whisper: '10011', whisperedAction: '11001' }
export const BOT_ID = -1

/** The user id in a ping or a message is ignored: the connection says who is speaking. */
export function parseRequest(frame: string): Request {
  const [number, first = '', ...rest] = frame.split('\t')
  if (number === '0') return { kind: 'ping' }
  if (number === '1') return { kind: 'auth', who: first, secret: rest.join('\t') }
  if (number === '2' && rest.length > 0) return { kind: 'message', text: rest.join('\t') }
  throw new ParlorError('malformed', 'That is not a Sock Chat packet.')
}

/** Null for text that is no command. Dots in a command's name do not count. */
export function parseCommand(text: string): { name: string; rest: string } | null {
  const [, name, rest = ''] = /^\/([^ ]*) *(.*)$/s.exec(text) ?? []
  return name === undefined ? null : { name: name.replaceAll('.', '').toLowerCase(), rest }
}

export function firstWord(text: string): [word: string, rest: string] {
  const [, word = '', rest = ''] = /^ *([^ ]*) *(.*)$/s.exec(text) ?? []
  return [word, rest]
}

/** Clients show it as HTML. An ampersand stays, as on the protocol's own servers. */
export function escapeText(text: string): string {
  return text
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('\t', '    ')
    .split(/\r\n|[\r\n\u2028\u2029]/)
    .map(oneLine)
    .join(' <br/> ')
}

/** A name may be put inside an attribute too. */
export function escapeName(name: string): string {
  return escapeText(oneLine(name).replaceAll('&', '&amp;')).replaceAll('"', '&quot;')
}

export function spellChannel(name: string): string {
  return name.replace(/[^\p{L}\p{M}\p{N}_-]/gu, '_')
}

export function seconds(time = Date.now()): number {
  return Math.floor(time / 1000)
}

/** -1 is for good. */
export function endOfBan({ until }: { until: number | null }): number {
  return until === null ? -1 : Math.ceil(until / 1000)
}

export function packet(...fields: Field[]): string {
  return fields.map((field) => (typeof field === 'boolean' ? Number(field) : field)).join('\t')
}

/** Its arguments are HTML already. */
export function botBody(error: boolean, id: string, ...html: string[]): string {
  return [Number(error), id, ...html].join('\f')
}

/** An entry of `who`, `whochan` or `banlist`, in the form that clients take apart. */
export function listLink(html: string, use: 'insert' | 'unban', bold = false): string {
  const script =
    use === 'insert'
      ? 'UI.InsertChatText(this.innerHTML);'
      : "Chat.SendMessageWrapper('/unban '+ this.innerHTML);"
  const style = bold ? ' style="font-weight: bold;"' : ''
  return `<a href="javascript:void(0);" onclick="${script}"${style}>${html}</a>`
}
