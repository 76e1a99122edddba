import { ANY_ACCOUNT, ANYONE, OWNER, type Table } from '../rules'

export const table: Table = {
  echo: { who: ANYONE },
  ping: { who: ANYONE },
  'sync.start': { who: ANY_ACCOUNT },
  'server.update': { who: OWNER, given: ({ name }) => ({ name: name() }) },
  'server.transfer': {
    who: OWNER,
    given: ({ newcomer }) => newcomer(),
    confirmed: true,
    spends: true,
  },
  'mail.settings': { who: OWNER },
  'mail.configure': { who: OWNER, given: () => ({ smtp: null }) },
}
