import type { Push } from '../../client/bridge'
import type { ClientView } from '../../client/view'

const SOUND_PUSHES: Push['type'][] = ['call_signal', 'voice_signal']

/** A view, or a change of one, for a tab that must neither ring nor think that it is in the call. */
export function silenced<View extends Partial<ClientView>>(view: View, userId: string): View {
  const { call, seat, rooms } = view
  const unrung = Object.entries(rooms ?? {}).map(([id, room]) => [
    id,
    { ...room, ringing_ids: room.ringing_ids.filter((ringing) => ringing !== userId) },
  ])
  return {
    ...view,
    ...(call && { call: { state: 'idle' } }),
    ...(seat && { seat: { state: 'idle' } }),
    ...(rooms && { rooms: Object.fromEntries(unrung) as ClientView['rooms'] }),
  }
}

/** Null if such a tab should not hear of it at all. */
export function silencedPush(push: Push, userOf: (accountId: string) => string): Push | null {
  if (SOUND_PUSHES.includes(push.type)) return null
  if (push.type === 'account') {
    return { ...push, account: silenced(push.account, push.account.me.id) }
  }
  if (push.type !== 'account_update') return push
  return { ...push, patch: silenced(push.patch, userOf(push.account_id)) }
}
