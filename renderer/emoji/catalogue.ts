import { foldLoosely } from '../../protocol/text/fold'

export type Category =
  | 'smileys'
  | 'people'
  | 'nature'
  | 'food'
  | 'places'
  | 'activities'
  | 'objects'
  | 'symbols'
  | 'flags'

export interface Emoji {
  glyph: string
  label: string
  category: Category
  /** The first is the one shown. */
  shortcodes: string[]
  /** Folded, each after a space. */
  keywords: string
  /** From light to dark, or empty. */
  tones: string[]
  /** Of the Unicode emoji standard that brought it. */
  version: number
}

export interface Catalogue {
  all: Emoji[]
  byShortcode: Map<string, Emoji>
}

/** Tone 0 is the yellow default. */
export function inTone(emoji: Emoji, tone: number): string {
  return emoji.tones[tone - 1] ?? emoji.glyph
}

export function keywordsOf(text: string): string[] {
  return foldLoosely(text)
    .split(/[\s_:,“”]+/)
    .filter(Boolean)
}

/** Best first: the very shortcode, then shortcodes that begin so, then names, then keywords. */
export function searchEmoji({ all, byShortcode }: Catalogue, query: string): Emoji[] {
  const words = keywordsOf(query)
  const code = words.join('_')
  const rank = (emoji: Emoji): number => {
    if (byShortcode.get(code) === emoji) return 0
    if (emoji.shortcodes.some((one) => one.startsWith(code))) return 1
    return emoji.label.includes(words.join(' ')) ? 2 : 3
  }
  return all
    .filter(
      ({ glyph, keywords }) =>
        glyph === query.trim() || words.every((word) => keywords.includes(` ${word}`)),
    )
    .sort((a, b) => rank(a) - rank(b))
}
