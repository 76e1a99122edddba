import { ENGLISH } from '../../protocol/text/words'

// Each of these registers its messages as it loads.
import.meta.glob(['../../main/**/*words.ts', '../../renderer/**/*words.ts', '../../web/words.ts'], {
  eager: true,
})

export const catalogue = ENGLISH.messages
