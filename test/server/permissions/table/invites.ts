import { ADMINS, ANYONE, type Table } from '../rules'
import type { Scene } from '../scene'
import { joined } from './channels'

async function invite({ owner }: Scene) {
  const { id, code } = (await owner.request('invite.create')).invite
  return { invite_id: id, code }
}

export const table: Table = {
  'invite.create': [
    { when: 'for members', who: ADMINS },
    { when: 'for an audience', who: ADMINS, given: ({ room }) => ({ ...room, role: 'audience' }) },
  ],
  'invite.list': { who: ADMINS, given: () => ({ all: true }) },
  'invite.revoke': { who: ADMINS, given: invite },
  // Not in the common room, whose audience the other rows need.
  'invite.dismiss_audience': { who: ADMINS, given: joined },
  'invite.check': { who: ANYONE, given: invite },
}
