import { ANYONE, OWNER, WRITERS, type Table } from '../rules'
import type { Scene } from '../scene'

async function key({ owner }: Scene) {
  await owner.request('directory.configure', { enabled: true })
  const { key, secret } = await owner.request('directory.create_key', { label: 'Club' })
  return { key_id: key.id, key: secret }
}

const report = { name: 'Club', url: 'https://club.example.org', pin: null, users: 1 }

const endpoint = { protocol: 'game', name: 'Club', host: '127.0.0.1', port: 9000 }
let hosted = 0

export const table: Table = {
  'directory.list': { who: ANYONE, given: key },
  'directory.report': {
    who: ANYONE,
    given: async (scene) => ({ ...(await key(scene)), ...report }),
  },
  'directory.withdraw': { who: ANYONE, given: key },
  'directory.endpoints': {
    who: ANYONE,
    given: async (scene) => ({ ...(await key(scene)), protocol: 'game' }),
  },
  'directory.announce': {
    who: ANYONE,
    given: async (scene) => ({ ...(await key(scene)), ...endpoint }),
  },
  'directory.retract': { who: ANYONE, given: key },
  'directory.host': {
    who: WRITERS,
    given: async (scene) => ({ ...(await key(scene)), ...endpoint, name: `Club ${++hosted}` }),
  },
  'directory.settings': { who: OWNER },
  'directory.configure': { who: OWNER, given: () => ({ enabled: false }) },
  'directory.create_key': { who: OWNER, given: () => ({ label: 'Club' }) },
  'directory.revoke_key': { who: OWNER, given: key },
  'directory.register': { who: OWNER, given: () => ({ listing: null }) },
}
