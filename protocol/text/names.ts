import { fold } from './fold'

/** No user's or channel's name is longer, even counted in UTF-16 units. */
const LONGEST_NAME = 128
/** Bounds the work that one message can cause. Later `@`s and `#`s stay plain text. */
export const NAMES_TRIED = 100

export const EVERYONE = 'everyone'

/** Scripts that put no space between a name and the next word. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u

export function continuesWord(character = ''): boolean {
  return /[\p{L}\p{M}\p{N}_]/u.test(character) && !UNSPACED.test(character)
}

export interface NameCandidate {
  /** After `fold`. */
  key: string
  /** In the text as it was typed. */
  length: number
}

/** Names may hold spaces, so each way of ending one at `start` is a candidate. Longest first. */
export function candidatesAt(text: string, start: number): NameCandidate[] {
  const [line = ''] = text.slice(start, start + LONGEST_NAME + 2).split(/[\n@]/, 1)
  const characters = [...line]
  const candidates: NameCandidate[] = []
  if (/^\s/.test(line)) return candidates
  let length = 0
  for (const [index, character] of characters.entries()) {
    length += character.length
    const inWord = continuesWord(character) && continuesWord(characters[index + 1])
    if (inWord || /\s/.test(character)) continue
    const key = fold(line.slice(0, length))
    // One character can fold to eighteen.
    if (key.length > LONGEST_NAME) break
    candidates.unshift({ key, length })
  }
  return candidates
}
