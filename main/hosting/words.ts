import { defineWords } from '../i18n/words'

export const t = defineWords('hosting', {
  backup_kind: 'Parlor backup',
  back_up_title: 'Back Up the Server',
  restore_title: 'Restore a Backup',
  start_first: 'Start the server first.',
  stopped: 'The server stopped unexpectedly.',
  default_name: 'My Parlor',
  bad_host:
    'Give a host name or an IP address alone, such as chat.example.org. The port has its own field.',
  choose_first: 'Choose a backup first.',
})
