import { defineWords } from '../i18n/words'

export const t = defineWords('announcements', {
  announcement: 'Announcement',
  dismiss: 'Dismiss announcement',
  more: '{count} more | {count} more',
  byline: '{name} · {time}',
  about:
    'An announcement stands above every conversation, for everyone, until you delete it. Each person can dismiss it on their own device.',
  new: 'New announcement',
  announce: 'Announce',
  current: 'Shown now',
  none: 'Nothing is announced.',
  delete: 'Delete announcement',
  delete_title: 'Delete this announcement?',
  delete_text: 'It disappears for everyone.',
  delete_verb: 'Delete',
})
