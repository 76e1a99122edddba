import { PASSWORD as password } from '../../../support/server'
import { ALL_BUT_BANNED, ANY_ACCOUNT, ANYONE, READERS, type Table } from '../rules'
import type { Scene } from '../scene'

const unknown = { registration_id: 'none', code: '123456' }

async function application({ owner, name }: Scene) {
  const { invite } = await owner.request('invite.create')
  return { username: name(), email: `${name()}@example.org`, password, invite: invite.code }
}

export const table: Table = {
  'auth.register': { who: ANYONE, given: application, spends: true },
  'auth.verify': { who: ANYONE, given: () => unknown, reaches: 'code_expired' },
  'auth.resend': { who: ANYONE, given: () => unknown, reaches: 'code_expired' },
  'account.upgrade': { who: ['guest'], given: application, spends: true },
  'account.verify': { who: ['guest'], given: () => unknown, reaches: 'code_expired' },
  'auth.login': {
    who: ALL_BUT_BANNED,
    given: async ({ account }) => ({ login: (await account()).username, password }),
    spends: true,
  },
  'auth.resume': { who: ALL_BUT_BANNED, given: ({ me }) => ({ token: me.token }), spends: true },
  'auth.logout': { who: ANY_ACCOUNT, spends: true },
  'device.list': { who: READERS },
  'device.revoke': [
    { when: 'one’s own', who: READERS, given: ({ cast, me }) => cast.addDevice(me.id) },
    {
      when: 'another’s',
      who: [],
      given: ({ cast, peer }) => cast.addDevice(peer.id),
      refusal: 'not_found',
    },
  ],
  'device.revoke_others': { who: READERS },
}
