import { ANY_ACCOUNT, MODERATORS, WRITERS, type Table } from '../rules'
import type { Scene } from '../scene'

const terms = {
  question: 'Tea?',
  options: [{ text: 'Yes' }, { text: 'No' }],
  state: 'open' as const,
}

async function poll({ peer, room }: Scene) {
  const { id, options } = (await peer.request('poll.create', { ...room, ...terms })).poll
  return { poll_id: id, option_ids: [options[0]!.id] }
}

export const table: Table = {
  'poll.list': { who: ANY_ACCOUNT, given: ({ room }) => room },
  'poll.create': { who: MODERATORS, given: ({ room }) => ({ ...room, ...terms }) },
  'poll.update': {
    who: MODERATORS,
    given: async (scene) => ({ ...(await poll(scene)), state: 'closed' }),
  },
  'poll.vote': { who: ['audience', ...WRITERS], given: poll },
  'poll.delete': { who: MODERATORS, given: poll },
  'poll.pin': { who: MODERATORS, given: poll },
  'poll.unpin': { who: MODERATORS, given: ({ room }) => room },
}
