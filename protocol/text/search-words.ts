import { foldLoosely } from './fold'

/** In these scripts a word can start anywhere, so each character is indexed by itself. */
const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{sc=${script}}`)
  .join('')
const ALONE = `[${UNSPACED}ー\\p{Extended_Pictographic}\\p{Regional_Indicator}]`
const WORD = new RegExp(`${ALONE}|(?:(?!${ALONE})[\\p{L}\\p{M}\\p{N}])+`, 'gu')
const LONGEST_WORD = 64

/** The words of a text, as they are indexed and searched for. Punctuation only parts them. */
export function wordsOf(text: string): string[] {
  // Folding is most of the work, and plain ASCII needs none of it.
  const words = /[^\n -~]/.test(text)
    ? foldLoosely(text).match(WORD)
    : text.toLowerCase().match(/[a-z\d]+/g)
  return (words ?? []).map((word) =>
    word.length > LONGEST_WORD ? [...word].slice(0, LONGEST_WORD).join('') : word,
  )
}
