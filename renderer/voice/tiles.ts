import { computed, type ComputedRef } from 'vue'
import { nameOf } from '../people/directory'
import { useCapture } from './capture'
import { useLinks } from './links'
import { useOngoing } from './ongoing'
import { useRoom } from './room'
import { useSound } from './sound/sound'

export interface Tile {
  userId: string
  name: string
  muted?: boolean
  /** They came through a gateway, so no sound passes either way. */
  external?: boolean
  camera?: MediaStream | null
  screen?: MediaStream | null
  /** Why they cannot be heard yet. */
  waiting?: 'is_ringing' | 'connecting' | 'reconnecting'
}

/**
 * In a call: oneself, then everyone who is linked, whether or not the server lists them, then those
 * rung. In a voice channel: those whom the server lists.
 */
export function useTiles(): ComputedRef<Tile[]> {
  const ongoing = useOngoing()
  const links = useLinks()
  const capture = useCapture()
  const room = useRoom()
  const sound = useSound()

  return computed(() => {
    if (!ongoing.now) return []
    const { account, channel, ringingIds, linked } = ongoing.now
    const person = (userId: string): Tile => ({ userId, name: nameOf(account, userId, channel) })
    if (!linked) {
      return (room.room?.participants ?? []).map(({ user_id, muted, silenced, external }) => ({
        ...person(user_id),
        muted: muted || silenced,
        external,
      }))
    }
    const { camera, screen } = capture
    return [
      { ...person(account.me.id), muted: sound.muted || sound.deafened, camera, screen },
      ...[...links.remotes].map(([userId, { state, muted, camera, screen }]): Tile => {
        return state === 'live'
          ? { ...person(userId), muted, camera, screen }
          : { ...person(userId), waiting: state }
      }),
      ...ringingIds
        .filter((userId) => !links.remotes.has(userId) && userId !== account.me.id)
        .map((userId): Tile => ({ ...person(userId), waiting: 'is_ringing' })),
    ]
  })
}
