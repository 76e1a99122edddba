import { defineWords } from '../i18n/words'

export const t = defineWords('switcher', {
  field: 'Channel, group or person',
  handle: "{'@'}{name}",
  help: "↑↓ to choose · Enter to open · # for channels · {'@'} for people",
  join: 'Join',
  none: 'Nothing by that name',
  noneHint: 'Try fewer letters. To look inside messages, use Search.',
  places: 'Places',
  title: 'Switch to',
  unread: '{count} unread',
})
