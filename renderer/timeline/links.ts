import { LinkifyIt } from 'linkify-it'

export interface Piece {
  text: string
  href?: string
}

const linkify = new LinkifyIt({ fuzzyLink: false })

/** The pieces always add up to the text as it was typed. */
export function splitLinks(text: string): Piece[] {
  const pieces: Piece[] = []
  let end = 0
  for (const { index, lastIndex, url } of linkify.match(text) ?? []) {
    if (!/^(https?|mailto):/i.test(url)) continue
    if (index > end) pieces.push({ text: text.slice(end, index) })
    pieces.push({ text: text.slice(index, lastIndex), href: url })
    end = lastIndex
  }
  if (end < text.length) pieces.push({ text: text.slice(end) })
  return pieces
}
