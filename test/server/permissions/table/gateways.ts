import { OWNER, type Table } from '../rules'

export const table: Table = {
  'gateway.list': { who: OWNER },
  'gateway.configure': { who: OWNER, given: () => ({ name: 'room', enabled: false }) },
  'gateway.open_channel': {
    who: OWNER,
    given: async ({ owner }) => {
      const { channels } = await owner.request('channel.list')
      return { channel_id: channels[0]!.id, open: true }
    },
  },
}
