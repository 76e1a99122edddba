import { defineWords } from '../i18n/words'

export const t = defineWords('typing', {
  typing: '{names} is typing… | {names} are typing…',
  several: 'Several people are typing…',
  live: 'typing live',
  stars: '{name} sent stars',
})
