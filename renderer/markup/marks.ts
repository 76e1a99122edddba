import { h, type VNode } from 'vue'
import { splitAtTerms } from './terms'

export function markTerms(text: string, terms: readonly string[]): (VNode | string)[] {
  return splitAtTerms(text, terms).map((piece) =>
    piece.marked ? h('mark', piece.text) : piece.text,
  )
}

const LETTER = String.raw`[\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]`
const RIGHT_TO_LEFT = new RegExp(
  String.raw`(${LETTER}(?:[ \p{M}\u200C\u200D]*${LETTER})*\p{M}*)`,
  'u',
)

/** Isolates right-to-left words, which would otherwise reverse the punctuation and numbers after them. */
export function markCode(code: string, terms: readonly string[]): (VNode | string)[] {
  return code
    .split(RIGHT_TO_LEFT)
    .flatMap((piece, index) =>
      index % 2 ? h('bdi', markTerms(piece, terms)) : markTerms(piece, terms),
    )
}
