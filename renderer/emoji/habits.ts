import { useLocalStorage } from '@vueuse/core'
import { inTone, type Emoji } from './catalogue'

const RECENTS = 18

export const skinTone = useLocalStorage('emoji-tone', 0)
/** Latest first, without their skin tone. */
export const recentGlyphs = useLocalStorage<string[]>('emoji-recent', [])

/** Gives the emoji in the user's skin tone, and remembers it as recently used. */
export function chooseEmoji(emoji: Emoji): string {
  const others = recentGlyphs.value.filter((glyph) => glyph !== emoji.glyph)
  recentGlyphs.value = [emoji.glyph, ...others].slice(0, RECENTS)
  return inTone(emoji, skinTone.value)
}
