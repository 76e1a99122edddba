import { MEMBERS, MODERATORS, WRITERS, type Table } from '../rules'

export const table: Table = {
  'group.create': { who: MEMBERS, given: ({ peer }) => ({ name: 'Us', user_ids: [peer.id] }) },
  'group.update': {
    who: WRITERS,
    given: async ({ group }) => ({ ...(await group()), name: 'Ours' }),
  },
  'group.nickname': {
    who: WRITERS,
    given: async ({ group }) => ({ ...(await group()), nickname: 'Kid' }),
  },
  'group.remove': { who: MODERATORS, given: ({ group }) => group() },
}
