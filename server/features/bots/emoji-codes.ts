import shortcodes from 'emojibase-data/en/shortcodes/iamcal.json'

/** Not within a word, or times and addresses would change. */
const CODE = /(?<![\p{L}\p{N}]):([\w+-]{1,64}):(?::(skin-tone-[2-6]):)?(?![\p{L}\p{N}])/gu

let hexcodes: Map<string, string> | undefined

function pointsOf(code: string): string[] | undefined {
  hexcodes ??= new Map(
    Object.entries<string | string[]>(shortcodes).flatMap(([hexcode, codes]) =>
      [codes].flat().map((one): [string, string] => [one, hexcode]),
    ),
  )
  const points = hexcodes.get(code)?.split('-')
  return points?.map((point) => String.fromCodePoint(parseInt(point, 16)))
}

/** Turns Slack's codes, such as `:tada:`, into emoji. Unknown ones stay. */
export function withEmoji(text: string): string {
  return text.replace(CODE, (whole: string, code: string, tone?: string) => {
    const [first, ...rest] = pointsOf(code) ?? []
    if (!first) return whole
    if (tone && /\p{Emoji_Modifier_Base}/u.test(first))
      return first + pointsOf(tone)!.join('') + rest.join('').replace(/^\uFE0F/, '')
    // Without the selector, some are drawn as plain signs.
    const plain = rest.length === 0 && !/\p{Emoji_Presentation}/u.test(first)
    return first + (plain ? '\uFE0F' : rest.join(''))
  })
}
