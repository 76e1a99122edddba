import { newKeyPair } from '../../../../protocol/crypto/keys'
import { READERS, WRITERS, type Table } from '../rules'
import type { Scene } from '../scene'

async function encrypted({ peer, me, name }: Scene) {
  const terms = { name: name(), user_ids: [me.id], encrypted: true }
  return { channel_id: (await peer.request('group.create', terms)).channel.id }
}

const key = async () => (await newKeyPair()).public

/** None of these actors' devices has keys. What one with keys may do is in the encryption tests. */
const keyed = (more = {}) =>
  ({
    who: READERS,
    reaches: 'not_approved',
    given: async (scene) => ({ ...(await encrypted(scene)), ...more }),
  }) as any

export const table: Table = {
  'keys.status': { who: READERS },
  'keys.vault': { who: READERS },
  'keys.set_identity': {
    who: READERS,
    spends: true,
    given: async () => ({ identity: await key() }),
  },
  'keys.ask': { who: READERS, given: async () => ({ key: await key(), proof: 'x' }) },
  'keys.register': { who: [], given: () => ({ certificate: 'unsigned', last_resort: 'x' }) },
  'keys.supply': { who: READERS, reaches: 'not_approved', given: () => ({ packages: [] }) },
  'keys.approve': {
    who: READERS,
    reaches: 'not_approved',
    given: () => ({ device_id: 'x', approval: 'x' }),
  },
  'keys.set_recovery': {
    who: READERS,
    reaches: 'not_approved',
    given: () => ({ certificate: 'x', vault: 'x' }),
  },
  'channel.encrypt': { who: WRITERS, given: encrypted },
  'epoch.list': keyed({ after: null }),
  'epoch.roster': keyed(),
  'epoch.claim': keyed({ holder_ids: [] }),
  'epoch.commit': keyed({
    charter: 'x',
    commit: null,
    welcome: null,
    previous: null,
    roster_id: 'x',
    welcomed_ids: [],
    escrow: [],
  }),
  'epoch.want': keyed({ epoch_ids: [], refused: [] }),
  'epoch.wants': keyed(),
  'epoch.share': keyed({ holder_id: 'x', keys: [] }),
  'epoch.keys': keyed({ holder: 'device', epoch_ids: [] }),
  'message.get': { who: READERS, given: (scene) => scene.message() },
}
