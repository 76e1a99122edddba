import { defineWords } from '../i18n/words'

export const t = defineWords('files', { not_saved: 'The file could not be saved: {cause}' })
