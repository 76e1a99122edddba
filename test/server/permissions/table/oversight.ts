import { ADMINS, MODERATORS, READERS, type Table } from '../rules'

export const table: Table = {
  'report.create': { who: READERS, given: ({ message }) => message() },
  'report.list': { who: MODERATORS },
  'report.close': {
    who: MODERATORS,
    async given({ peer, owner, newcomer }) {
      await peer.request('report.create', await newcomer())
      const { reports } = await owner.request('report.list', { limit: 1 })
      return { report_id: reports[0]!.id, outcome: 'resolved' }
    },
  },
  'audit.list': { who: MODERATORS },
  'announcement.delete': {
    who: ADMINS,
    async given({ owner }) {
      const { announcement } = await owner.request('announcement.create', { text: 'Old' })
      return { announcement_id: announcement.id }
    },
  },
  'announcement.create': { who: ADMINS, given: () => ({ text: 'News' }) },
  'storage.overview': { who: ADMINS },
  'storage.purge': { who: ADMINS, given: ({ peer }) => ({ user_id: peer.id }), confirmed: true },
}
