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
    if (!inWord && /\S/.test(character)) {
      candidates.unshift({ key: fold(line.slice(0, length)), length })
    }
  }
  return candidates
}

/** Every name that `text` could be mentioning, for looking them up before it is parsed. */
export function mentionCandidates(text: string): string[] {
  const signs = [...text.matchAll(/@/g)].slice(0, NAMES_TRIED)
  const keys = signs.flatMap(({ index }) => candidatesAt(text, index + 1).map(({ key }) => key))
  return [...new Set(keys)]
}
