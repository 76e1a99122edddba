import { useLocalStorage } from '@vueuse/core'
import { computed, ref } from 'vue'
import { isEncrypted } from '../encryption/standing'
import { useNavigation } from '../shell/navigation'
import { inTone, type Emoji } from './catalogue'
import { skinTone } from './habits'

const RECENTS = 18

/** Lies on the disk unsealed, and so has none that were chosen in an encrypted conversation. */
const stored = useLocalStorage<string[]>('emoji-recent', [])
const sinceStart = ref<string[]>([])

function latest(glyphs: string[]): string[] {
  return [...new Set(glyphs)].slice(0, RECENTS)
}

/** Latest first, without their skin tone. */
export const recentGlyphs = computed(() => latest([...sinceStart.value, ...stored.value]))

/** Gives the emoji in the user's skin tone, and remembers it as recently used. */
export function chooseEmoji(emoji: Emoji): string {
  const { account, channel } = useNavigation()
  const secret = account && channel && isEncrypted(account, channel.id)
  sinceStart.value = latest([emoji.glyph, ...sinceStart.value])
  if (!secret) stored.value = latest([emoji.glyph, ...stored.value])
  return inTone(emoji, skinTone.value)
}
