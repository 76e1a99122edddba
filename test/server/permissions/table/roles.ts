import { ADMINS, OWNER, READERS, type Table } from '../rules'
import type { Scene } from '../scene'

/** Above a member and below a moderator. No two roles share one. */
let rank = 10

async function role({ owner, name }: Scene) {
  return { role_id: (await owner.request('role.create', { name: name(), rank: ++rank })).role.id }
}

export const table: Table = {
  'role.list': { who: READERS },
  'role.create': [
    { when: 'a low one', who: ADMINS, given: ({ name }) => ({ name: name(), rank: ++rank }) },
    { when: 'above an admin', who: OWNER, given: ({ name }) => ({ name: name(), rank: 500 }) },
  ],
  'role.update': [
    {
      when: 'with what admins have',
      who: ADMINS,
      given: () => ({ role_id: 'moderator', badge: 'M' }),
    },
    {
      when: 'with what they lack',
      who: OWNER,
      given: async (scene) => ({ ...(await role(scene)), permissions: ['manage_server'] }),
    },
  ],
  'role.delete': { who: ADMINS, given: role, confirmed: true },
  'user.set_roles': [
    {
      when: 'moderator',
      who: ADMINS,
      given: async ({ newcomer }) => ({ ...(await newcomer()), role_ids: ['moderator'] }),
    },
    {
      when: 'admin',
      who: OWNER,
      given: async ({ newcomer }) => ({ ...(await newcomer()), role_ids: ['admin'] }),
    },
  ],
}
