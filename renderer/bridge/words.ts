import { defineWords } from '../i18n/words'

export const t = defineWords('bridge', {
  needs_update: 'This server needs an update before it can do that.',
})
