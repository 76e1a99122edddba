import { PASSWORD } from '../../../support/server'
import { ADMINS, FULL_ACCOUNTS, MEMBERS, type Table } from '../rules'
import type { Scene } from '../scene'

const topics = () => ({ topics: ['doors'] })
const unknown = () => ({ id: 'none' })

async function peersSite({ peer, name }: Scene) {
  const site = { site: name() }
  await peer.request('site.announce', site)
  return site
}

export const table: Table = {
  'topic.subscribe': { who: FULL_ACCOUNTS, given: topics },
  'topic.unsubscribe': { who: FULL_ACCOUNTS, given: topics },
  'topic.publish': { who: MEMBERS, given: () => ({ topic: 'doors' }) },
  'topic.log': { who: FULL_ACCOUNTS },
  'address.send': [
    {
      when: 'to a user',
      who: MEMBERS,
      given: ({ peer }) => ({ to: { kind: 'user', user_id: peer.id }, type: 'ping' }),
    },
    { when: 'to all', who: ADMINS, given: () => ({ to: { kind: 'all' }, type: 'ping' }) },
  ],
  'address.fate': { who: FULL_ACCOUNTS, given: unknown, reaches: 'not_found' },
  'address.find': { who: FULL_ACCOUNTS, given: () => ({ username: 'nobody' }) },
  'address.confirm': { who: FULL_ACCOUNTS, given: () => ({ password: PASSWORD }) },
  'address.listen': { who: FULL_ACCOUNTS },
  'address.unlisten': { who: FULL_ACCOUNTS },
  'address.ack': { who: FULL_ACCOUNTS, given: unknown },
  'address.nack': { who: FULL_ACCOUNTS, given: unknown },
  'site.announce': { who: MEMBERS, given: ({ name }) => ({ site: name() }) },
  'site.withdraw': { who: FULL_ACCOUNTS },
  'site.list': { who: FULL_ACCOUNTS },
  'site.release': { who: ADMINS, given: peersSite },
  'traffic.overview': { who: ADMINS },
  'traffic.watch': { who: ADMINS },
  'traffic.unwatch': { who: ADMINS },
}
