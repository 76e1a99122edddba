import { MODERATORS, OWNER, READERS, type Table } from '../rules'
import type { Scene } from '../scene'

const aMember = ({ newcomer }: Scene) => newcomer()

const byRank = [
  { when: 'a member', who: MODERATORS, given: aMember },
  {
    when: 'an admin',
    who: OWNER,
    given: async ({ server, name }: Scene) => ({
      user_id: (await server.addUser(name(), 'admin')).id,
    }),
  },
  { when: 'the owner', who: [], given: ({ owner }: Scene) => ({ user_id: owner.id }) },
]

export const table: Table = {
  'user.block': { who: READERS, given: ({ peer }) => ({ user_id: peer.id }) },
  'user.unblock': { who: READERS, given: ({ peer }) => ({ user_id: peer.id }) },
  'user.silence': byRank,
  'user.kick': byRank,
  'user.ban': byRank,
  'user.reactivate': {
    who: MODERATORS,
    async given({ owner, newcomer }) {
      const user = await newcomer()
      await owner.request('user.ban', user)
      return user
    },
  },
  'member.get': { who: MODERATORS, given: ({ peer }) => ({ user_id: peer.id }) },
  'member.list': { who: MODERATORS },
}
