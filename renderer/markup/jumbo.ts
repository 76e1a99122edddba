const MOST = 12
const EMOJI =
  /\p{Regional_Indicator}{2}|[\d#*]\uFE0F?\u20E3|(?:\p{Emoji_Presentation}|\p{Extended_Pictographic}(?=\uFE0F|\p{Emoji_Modifier}))(?:\uFE0F|\p{Emoji_Modifier}|[\u{E0020}-\u{E007F}]|\u200D\p{Extended_Pictographic})*/gu

/** A few emoji and nothing else are shown large. */
export function isJumbo(text: string): boolean {
  const count = text.match(EMOJI)?.length ?? 0
  return count > 0 && count <= MOST && text.replace(EMOJI, '').trim() === ''
}
