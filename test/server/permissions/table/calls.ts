import { MEMBERS, READERS, WRITERS, type Table } from '../rules'
import type { Scene } from '../scene'

async function ringing({ me, peer, afterwards }: Scene) {
  const call = await peer.request('call.request', { user_id: me.id })
  afterwards(() => peer.request('call.end', call))
  return call
}

async function answered(scene: Scene) {
  const call = await ringing(scene)
  await scene.me.request('call.accept', call)
  return { ...call, data: '{}' }
}

export const table: Table = {
  'call.request': { who: MEMBERS, given: ({ newcomer }) => newcomer() },
  'call.accept': { who: WRITERS, given: ringing },
  'call.reject': { who: READERS, given: ringing },
  'call.end': { who: READERS, given: answered },
  // A silence has ended the call.
  'call.signal': { who: WRITERS, given: answered, refusal: 'not_found' },
  'call.resume': { who: WRITERS, given: answered, refusal: 'not_found' },
}
