import { defineWords } from '../i18n/words'

export const t = defineWords('questions', {
  questions: 'Questions',
  take: 'Take questions',
  take_hint: 'People ask without their names, and vote for what they want answered.',
  review: 'Review questions first',
  review_hint: 'Others see a question only once a moderator shows it.',
  needs_update: 'This server needs an update before it can take questions.',

  your_question: 'Your question',
  placeholder: 'Ask a question…',
  ask: 'Ask',
  anonymous: 'Your name is not shown.',
  anonymous_reviewed: 'Your name is not shown. A moderator sees it first.',
  too_long: '{count} character too many | {count} characters too many',
  offline: 'You can ask when you are back online.',
  not_allowed: 'You cannot ask questions here.',
  sent: 'Your question is in the list.',
  sent_waiting: 'Your question is waiting for a moderator.',

  none_title: 'No questions yet',
  none_text: 'Be the first to ask.',
  none_reader: 'When someone asks one, it shows here.',
  waiting: 'Waiting for a moderator ({count})',
  shown: 'To be answered ({count})',
  answered: 'Answered ({count})',
  newest_first: 'Show newest first',
  top_first: 'Show most votes first',
  yours: 'Yours',
  upvote: 'Upvote, {count} vote | Upvote, {count} votes',
  votes: '{count} vote | {count} votes',

  show: 'Show',
  mark_answered: 'Mark answered',
  manage: 'Manage question',
  reopen: 'Mark as not answered',
  hide: 'Hide again',
  delete: 'Delete question',
  delete_title: 'Delete this question?',
  delete_text: '“{text}” and its votes will be gone for everyone.',
  bar: 'Delete and bar the asker',
  bar_text:
    '“{text}” will be gone. If it came from the audience, that device is shut out of the room. A member is not affected.',
  clear_answered: 'Delete answered',
  clear_title: 'Delete the answered questions?',
  clear_text:
    '{count} question will be gone for everyone. | {count} questions will be gone for everyone.',
})
