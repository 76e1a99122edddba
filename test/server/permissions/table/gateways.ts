import { OWNER, READERS, type Table } from '../rules'

export const table: Table = {
  'gateway.list': { who: OWNER },
  'gateway.addresses': { who: READERS, reaches: 'conflict' },
  'gateway.find_address': {
    who: READERS,
    reaches: 'conflict',
    given: () => ({ email: 'a@example.org' }),
  },
  'gateway.configure': { who: OWNER, given: () => ({ name: 'room', enabled: false }) },
  'gateway.open_channel': {
    who: OWNER,
    given: async ({ owner }) => {
      const { channels } = await owner.request('channel.list')
      return { channel_id: channels[0]!.id, open: true }
    },
  },
}
