import { h, type VNode } from 'vue'
import { splitAtTerms } from './terms'

export function markTerms(text: string, terms: readonly string[]): (VNode | string)[] {
  return splitAtTerms(text, terms).map((piece) =>
    piece.marked ? h('mark', piece.text) : piece.text,
  )
}
