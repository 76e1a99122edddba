import { defineWords } from '../i18n/words'

export const t = defineWords('rooms', {
  chat: 'Chat of {name}',
  chatUnread: 'Chat of {name}, {count} unread',
  deafened: 'Deafened',
  empty: 'Nobody is here',
  external: 'Uses another app',
  externalNote:
    'They joined from another app, so you cannot hear each other. Write to them instead.',
  here: 'You are here',
  join: 'Join voice',
  joinChannel: 'Join {name}',
  leave: 'Leave voice',
  muted: 'Muted',
  openChannel: 'Open {name}',
  openChat: 'Open chat',
  people: '{count} person is here | {count} people are here',
  peopleIn: 'In {name}',
  private: 'private',
  settings: 'Channel settings',
  silence: 'Mute for everyone',
  silenced: 'Muted by a moderator',
  unsilence: 'Let them speak',
  yourself: 'This is you. Mute and deafen are in the call’s controls.',
})
