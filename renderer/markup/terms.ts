import { foldLoosely } from '../../protocol/text/fold'

export interface Piece {
  text: string
  marked: boolean
}

/** A sigma folds differently at the end of a word, and letters are folded one by one here. */
function oneSigma(folded: string): string {
  return folded.replaceAll('ς', 'σ')
}

function foldLetter(letter: string): string {
  if (/^\s/.test(letter)) return ' '
  return /^[!-~]$/.test(letter) ? letter.toLowerCase() : oneSigma(foldLoosely(letter))
}

/** Finds folded search terms in text as it was typed. The pieces always add up to that text. */
export function splitAtTerms(text: string, terms: readonly string[]): Piece[] {
  if (terms.length === 0) return [{ text, marked: false }]
  const letters = text.match(/\P{M}\p{M}*|\p{M}+/gu) ?? []
  const folds = letters.map(foldLetter)
  const folded = folds.join('')
  const hit = new Uint8Array(folded.length)
  for (const term of terms.filter(Boolean).map(oneSigma)) {
    for (let at = folded.indexOf(term); at >= 0; at = folded.indexOf(term, at + term.length)) {
      hit.fill(1, at, at + term.length)
    }
  }

  const pieces: Piece[] = []
  let at = 0
  for (const [index, letter] of letters.entries()) {
    const marked = hit.subarray(at, (at += folds[index]!.length)).includes(1)
    const last = pieces.at(-1)
    if (last?.marked === marked) last.text += letter
    else pieces.push({ text: letter, marked })
  }
  return pieces
}
