import { defineWords } from '../i18n/words'

export const t = defineWords('hosting', {
  backup_kind: 'Parlor backup',
  back_up_title: 'Back Up the Server',
  restore_title: 'Restore a Backup',
  choose_first: 'Choose a backup first.',
})
