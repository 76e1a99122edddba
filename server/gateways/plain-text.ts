import type { Message } from '../../protocol/messages'
import type { Session } from './session'

export interface Rendering {
  /** False for a protocol that has its own place for files. */
  files?: boolean
  /** False for a protocol that has its own way to mark what is said with `/me`. */
  action?: boolean
}

/**
 * A message for a client that shows only text. Markdown stays as it was typed. Notices, polls and
 * calls have the server's summary, and each file is a line with a link.
 */
export function plainText(session: Session, message: Message, rendering: Rendering = {}): string {
  const { files = true, action = true } = rendering
  if (message.deleted) return '[deleted]'
  const { text, author_id } = message
  const said = message.action && action ? `* ${session.mirror.nameOf(author_id)} ${text}` : text
  const attached = (files ? (message.files ?? []) : []).map(
    (file) =>
      `[${file.voice ? 'voice message' : oneLine(file.name)}] ${session.files.linkTo(file)}`,
  )
  return [said, ...attached].filter(Boolean).join('\n')
}

/** Line ends, tabs, form feeds and other controls become spaces. */
export function oneLine(text: string): string {
  return text.replace(/\r\n|[\p{Cc}\u2028\u2029]/gu, ' ')
}
