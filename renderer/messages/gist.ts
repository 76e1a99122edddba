import type { Message } from '../../protocol/messages'
import { parseMarkup, toPlainText } from '../../protocol/text/markup'
import { t as encryptionWords } from '../encryption/words'
import { t } from './words'

const GIST_CHARACTERS = 300

/** A message in one line, with its spoilers hidden. */
export function gistOf({ text, files = [], withheld, parcel }: Message): string {
  if (parcel) return t('parcel')
  if (withheld) return encryptionWords(`gist_${withheld}`)
  const words = toPlainText(parseMarkup(text)) || files.map(({ name }) => name).join(' · ')
  return words.slice(0, GIST_CHARACTERS)
}
