import { defineWords } from '../i18n/words'

export const t = defineWords('ui', {
  cancel: 'Cancel',
  close: 'Close',
  closePanel: 'Close panel',
  copied: 'Copied',
  copyLink: 'Copy link',
  dismiss: 'Dismiss',
  moreThan: '{most}+',
  notices: 'Notices',
  today: 'Today',
  tryAgain: 'Try again',
  yesterday: 'Yesterday',
})
