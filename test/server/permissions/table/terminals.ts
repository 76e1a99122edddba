import { whyUnavailable } from '../../../support/system'
import { ADMINS, OWNER, type Table } from '../rules'
import type { Scene } from '../scene'

async function turnedOn({ owner, room }: Scene) {
  await owner.request('terminal.configure', { enabled: true })
  return room
}

export const table: Table = {
  'terminal.settings': { who: OWNER },
  'terminal.configure': { who: OWNER, given: () => ({ enabled: true }) },
  'terminal.get': [
    { when: 'a channel', who: ADMINS, given: turnedOn },
    { when: 'a group', who: [], given: ({ group }) => group() },
  ],
  'terminal.status': { who: ADMINS, given: turnedOn },
  'terminal.start': {
    who: ADMINS,
    given(scene) {
      scene.afterwards(() => scene.owner.request('terminal.stop', scene.room))
      return turnedOn(scene)
    },
    reaches: whyUnavailable('sandbox') ? 'unavailable' : undefined,
  },
  'terminal.stop': { who: ADMINS, given: turnedOn },
  'terminal.write': {
    who: ADMINS,
    given: async (scene) => ({ ...(await turnedOn(scene)), content: 'true\n' }),
    reaches: 'conflict',
  },
  'terminal.read': { who: ADMINS, given: turnedOn, reaches: 'conflict' },
  'terminal.resize': {
    who: ADMINS,
    given: async (scene) => ({ ...(await turnedOn(scene)), columns: 80, rows: 24 }),
    reaches: 'conflict',
  },
  'terminal.watch': { who: ADMINS, given: turnedOn },
  'terminal.unwatch': { who: ADMINS, given: turnedOn },
}
