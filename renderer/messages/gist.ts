import type { Message } from '../../protocol/messages'
import { parseMarkup, toPlainText } from '../../protocol/text/markup'

const GIST_CHARACTERS = 300

/** A message in one line, with its spoilers hidden. */
export function gistOf({ text, files = [] }: Message): string {
  const words = toPlainText(parseMarkup(text)) || files.map(({ name }) => name).join(' · ')
  return words.slice(0, GIST_CHARACTERS)
}
