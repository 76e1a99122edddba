import { upload } from '../../uploads'
import { MEMBERS, READERS, WRITERS, type Table } from '../rules'

const picture = { name: 'me.png', type: 'image/png', size: 1 }

export const table: Table = {
  'file.create': [
    {
      when: 'to attach',
      who: MEMBERS,
      given: () => ({ name: 'a.txt', type: 'text/plain', size: 1 }),
    },
    { when: 'for a profile', who: WRITERS, given: () => picture },
  ],
  'file.get': {
    who: READERS,
    async given({ server, peer, room }) {
      const file_id = await upload(server, peer, 'Notes')
      await peer.say('', room.channel_id, { file_ids: [file_id] })
      return { file_id }
    },
  },
  'file.delete': {
    who: READERS,
    given: async ({ me }) => ({ file_id: (await me.request('file.create', picture)).file.id }),
  },
  'file.usage': { who: READERS },
}
