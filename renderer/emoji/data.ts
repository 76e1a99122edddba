import entries from 'emojibase-data/en/data.json?raw'
import emojibase from 'emojibase-data/en/shortcodes/emojibase.json?raw'
import github from 'emojibase-data/en/shortcodes/github.json?raw'
import slack from 'emojibase-data/en/shortcodes/iamcal.json?raw'
import { keywordsOf, type Catalogue, type Category, type Emoji } from './catalogue'

interface Entry {
  emoji: string
  hexcode: string
  label: string
  version: number
  group?: number
  order?: number
  tags?: string[]
  skins?: { emoji: string; tone: number | number[] }[]
}

type Shortcodes = Record<string, string | string[]>

/** By the data's group number. The gap is for bare skin tones and hair. */
const CATEGORIES: (Category | null)[] = [
  'smileys',
  'people',
  null,
  'nature',
  'food',
  'places',
  'activities',
  'objects',
  'symbols',
  'flags',
]

/** The data adds selectors that keyboards do not, which would split one reaction into two. */
function asTyped(glyph: string): string {
  return glyph.replace(/^(\p{Emoji_Presentation})\uFE0F$/u, '$1')
}

export function readCatalogue(): Catalogue {
  const sets = [slack, github, emojibase].map((json) => JSON.parse(json) as Shortcodes)
  const ordered = (JSON.parse(entries) as Entry[]).sort((a, b) => (a.order ?? 0) - (b.order ?? 0))
  const byHexcode = new Map<string, Emoji>()
  for (const { emoji, hexcode, label, version, group = -1, tags = [], skins = [] } of ordered) {
    const category = CATEGORIES[group]
    if (!category) continue
    const keywords = ` ${keywordsOf([label, ...tags].join(' ')).join(' ')}`
    const tones = skins.filter(({ tone }) => typeof tone === 'number').map((skin) => skin.emoji)
    const glyph = asTyped(emoji)
    byHexcode.set(hexcode, { glyph, label, category, version, keywords, tones, shortcodes: [] })
  }

  // Where the sets disagree about a shortcode, the earlier one has it.
  const byShortcode = new Map<string, Emoji>()
  for (const [hexcode, codes] of sets.flatMap((set) => Object.entries(set))) {
    const emoji = byHexcode.get(hexcode)
    for (const code of [codes].flat()) {
      if (!emoji || byShortcode.has(code)) continue
      byShortcode.set(code, emoji)
      emoji.shortcodes.push(code)
      emoji.keywords += ` ${keywordsOf(code).join(' ')}`
    }
  }
  return { all: [...byHexcode.values()], byShortcode }
}
