import { defineWords } from '../i18n/words'

export const t = defineWords('audience', {
  parts: 'Polls and questions',
  polls: 'Polls',
  questions: 'Questions',
  to_vote: '{count} poll waits for your vote. | {count} polls wait for your vote.',
  empty_title: 'Nothing to do yet',
  empty_text: 'Keep this open. Polls and questions show here as soon as the host starts them.',
  no_polls_title: 'No polls yet',
  no_polls_text: 'When the host opens one, it shows here.',
  connecting: 'Connecting…',
  connecting_text: 'This takes a moment.',
  offline: 'You are offline. What you see may be out of date.',
  try_now: 'Try now',
  gone_title: 'This room is gone',
  gone_text: 'The host has deleted it. For another room, ask them for a new link.',
  out_title: 'You are no longer in this room',
  leave: 'Leave',
  leave_title: 'Leave this room?',
  leave_text: 'Your votes and questions stay. To come back, open the invite again.',
})
