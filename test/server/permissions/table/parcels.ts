import { MEMBERS, READERS, WRITERS, type Table } from '../rules'

export const table: Table = {
  'parcel.send': {
    who: WRITERS,
    given: async ({ group, name }) => ({ ...(await group()), client_id: name(), contents: 'x' }),
  },
  'parcel.list': {
    who: READERS,
    refusal: 'not_found',
    given: async ({ group }) => ({ ...(await group()), message_ids: [] }),
  },
  'parcel.set_keys': { who: MEMBERS, given: () => ({ public_key: 'a', private_key: 'b' }) },
  'parcel.keys': { who: READERS, given: ({ peer }) => ({ user_id: peer.id }) },
}
