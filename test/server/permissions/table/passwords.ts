import { parseLink } from '../../../../protocol/links'
import { PASSWORD as password } from '../../../support/server'
import { ALL_BUT_BANNED, ANYONE, OWNER, READERS, type Table } from '../rules'

export const table: Table = {
  'auth.confirm': { who: READERS, given: () => ({ password }) },
  'auth.change_password': {
    who: READERS,
    given: () => ({ current_password: password, password }),
    reaches: { guest: 'bad_credentials' },
  },
  'auth.forgot': { who: ANYONE, given: () => ({ login: 'Nobody' }), reaches: 'mail_unavailable' },
  'auth.reset_by_mail': {
    who: ANYONE,
    given: () => ({ login: 'Nobody', code: '123456', password }),
    reaches: 'code_wrong',
  },
  'auth.reset_link': { who: OWNER, given: ({ newcomer }) => newcomer() },
  'auth.reset_by_link': {
    who: ALL_BUT_BANNED,
    async given({ owner, account }) {
      const { link } = await owner.request('auth.reset_link', { user_id: (await account()).id })
      return { code: parseLink(link).ticket!.code, password }
    },
    spends: true,
  },
}
