import { defineWords } from '../i18n/words'

export const t = defineWords('diagnostics', {
  text_kind: 'Text',
  export_title: 'Export Diagnostics',
  not_saved: 'The diagnostics could not be saved',
})
