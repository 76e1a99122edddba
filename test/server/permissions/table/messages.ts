import { MEMBERS, MODERATORS, OWNER, READERS, WRITERS, type Table } from '../rules'
import type { Scene } from '../scene'

async function thread({ message }: Scene) {
  return { thread_id: (await message()).message_id, seq: 1000 }
}

export const table: Table = {
  'message.send': {
    who: WRITERS,
    given: ({ room, name }) => ({ ...room, client_id: name(), text: 'Hi' }),
  },
  'message.list': { who: READERS, given: ({ room }) => room },
  'message.edit': [
    {
      when: 'one’s own',
      who: WRITERS,
      given: async ({ message, me }) => ({ ...(await message(me)), text: 'New' }),
    },
    {
      when: 'another’s',
      who: [],
      given: async ({ message }) => ({ ...(await message()), text: 'New' }),
    },
  ],
  'message.delete': [
    { when: 'one’s own', who: READERS, given: ({ message, me }) => message(me) },
    { when: 'a member’s', who: MODERATORS, given: ({ message }) => message() },
    { when: 'the owner’s', who: OWNER, given: ({ message, owner }) => message(owner) },
  ],
  'message.react': {
    who: WRITERS,
    given: async ({ message }) => ({ ...(await message()), emoji: '👍' }),
  },
  'message.pin': { who: MEMBERS, given: ({ message }) => message() },
  'pin.list': { who: READERS, given: ({ room }) => room },
  'message.search': { who: READERS, given: () => ({ query: 'hello' }) },
  'thread.list': { who: READERS, given: thread },
  'thread.mark_read': { who: READERS, given: thread },
  'typing.update': { who: WRITERS, given: ({ room }) => room },
  'effect.play': { who: WRITERS, given: ({ room }) => ({ ...room, effect: 'stars' }) },
}
