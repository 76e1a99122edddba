import { alertWords, type Wording } from '../client/alerts/words'
import { defineWords, language } from '../renderer/i18n/words'

export const t = defineWords('web', {
  browser_too_old:
    'This browser cannot run Parlor. Use a current Chrome, Edge, Firefox or Safari, at an https:// address.',
  no_storage: 'This browser does not let Parlor keep anything. Allow site data for it. ({cause})',
  newer_storage: 'This browser holds data from a newer Parlor than the server now runs.',
  desktop_only: 'Only the desktop app can do that.',
  other_server: 'That link leads to another server. Open it in a tab of its own, or in the app.',
  call_in_other_tab: 'You are in a call in another tab. End it first.',
  leader_gone: 'The tab that held the connection was closed. Try again.',
  unreachable: 'Cannot reach {host}. If its certificate has changed, reload this page.',
  connection_lost: 'The connection to {host} was lost.',
  file_gone: 'That file is no longer on the server.',
  file_unreachable: 'The file cannot be fetched now. Try again once Parlor is connected.',
  not_copied: 'This browser did not let Parlor copy. Select the text and copy it yourself.',
  device: '{browser} on {system}',
  some_browser: 'A browser',
  title_unread: '({count}) {title}',
})

/** Under the desktop's name for them, so that one translation serves both. */
export const wording: Wording = {
  t: defineWords('main_desktop', alertWords),
  formatList: (items) => new Intl.ListFormat(language.tag).format(items),
}
