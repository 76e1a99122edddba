import { defineWords } from '../i18n/words'

export const t = defineWords('capture', {
  screen_denied:
    'Parlor is not allowed to see your screen. Allow it under Screen Recording in your system’s privacy settings, then try again.',
  not_offered: 'That screen or window is not on offer. Open the list again.',
})
