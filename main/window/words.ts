import { defineWords } from '../i18n/words'

export const t = defineWords('window', {
  recovery_detail: 'Your messages are safe, and a server that you host is still running.',
  keeps_crashing: 'Parlor’s window keeps crashing.',
  not_responding: 'Parlor’s window is not responding.',
  reload: 'Reload',
  quit: 'Quit',
  wait: 'Wait',
  no_suggestions: 'No Suggestions',
  add_to_dictionary: 'Add to Dictionary',
  copy_link: 'Copy Link',
  cut: 'Cut',
  copy: 'Copy',
  paste: 'Paste',
  select_all: 'Select All',
})
