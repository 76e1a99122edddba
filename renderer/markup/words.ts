import { defineWords } from '../i18n/words'

export const t = defineWords('markup', {
  spoiler: 'Show spoiler',
  copy_code: 'Copy code',
  copied: 'Copied',
  message_link: 'Link to a message',
  destination: '({host})',
  leave_title: 'This link may not be what it seems',
  leave_text: 'It reads “{label}”, but it leads to {host}.',
  leave_verb: 'Open anyway',
  join_title: 'Join #{name}?',
  join_text: 'You are not in this channel yet. Its members will see that you joined.',
  join_verb: 'Join channel',
  cancel: 'Cancel',
})
