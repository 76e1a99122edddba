import { MEMBERS, MODERATORS, READERS, WRITERS, type Table } from '../rules'
import type { Scene } from '../scene'

function lounge({ me, channel, afterwards }: Scene) {
  afterwards(() => me.request('voice.leave'))
  return channel({ voice: true })
}

async function seated(scene: Scene) {
  await scene.me.request('voice.join', await lounge(scene))
  return { muted: true }
}

export const table: Table = {
  'voice.join': [
    // The silenced may listen.
    { when: 'a voice channel', who: READERS, given: lounge },
    {
      when: 'to start a group’s call',
      who: MEMBERS,
      given({ me, group, afterwards }) {
        afterwards(() => me.request('voice.leave'))
        return group()
      },
    },
  ],
  'voice.leave': { who: READERS, given: seated },
  'voice.update': { who: READERS, given: seated },
  'voice.signal': {
    who: WRITERS,
    async given({ me, peer, group, afterwards }) {
      const call = await group()
      const { session_id } = await peer.request('voice.join', call)
      await me.request('voice.join', call)
      for (const one of [me, peer]) afterwards(() => one.request('voice.leave'))
      return { to: session_id, data: '{}' }
    },
    // A silence has taken the seat.
    refusal: 'conflict',
  },
  'voice.decline': { who: READERS, given: ({ group }) => group() },
  'voice.silence': {
    who: MODERATORS,
    given: async (scene) => ({ ...(await lounge(scene)), ...(await scene.newcomer()) }),
  },
}
