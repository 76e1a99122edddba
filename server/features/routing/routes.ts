import { ANY_COMPONENT, type FailureCause } from '../../../protocol/addressed'
import { allows } from '../../dispatch/actor'
import type { Db } from '../../store/tables'
import { hasBlocked, recipientsOf, standingsOf } from './access'
import type { Letter } from './mailbox'
import type { Station } from './station'

export interface Routes {
  /** Why a message may not go out at all. */
  obstacle: (letter: Letter) => FailureCause | null
  /** The sockets that it would go to. */
  reach: (letter: Letter) => Station[]
}

/** Anyone can be a gateway guest, so members' programs deal with them only by their own choice. */
function mayCross({ heading: { source, to }, forGuests }: Letter, station: Station): boolean {
  if (station.guest) return !!source.guest || !!forGuests || to.kind === 'user'
  if (!source.guest) return true
  const asUser = to.kind !== 'site' && station.listening && station.listensToGuests
  return asUser || (to.kind !== 'user' && !!station.site?.guests)
}

/**
 * Judges the messages of one mailbox by the permissions, sanctions and blocks of this moment, since
 * they may have waited for long.
 */
export async function findRoutes(db: Db, letters: Letter[], present: Station[]): Promise<Routes> {
  const deviceIds = letters.map(({ deviceId }) => deviceId)
  const senders = await standingsOf(db, deviceIds)
  const recipients = await recipientsOf(db, [
    ...letters.flatMap(({ recipientId }) => recipientId ?? []),
    ...present.map(({ userId }) => userId),
  ])

  const isWelcome = ({ deviceId }: Letter, userId: string): boolean => {
    const [sender, recipient] = [senders.get(deviceId), recipients.get(userId)]
    return !!sender && !!recipient && !recipient.gone && !hasBlocked(recipient, sender)
  }

  const takes = ({ socketId, userId, site }: Station, letter: Letter): boolean => {
    const { to } = letter.heading
    if (to.kind === 'all') return socketId !== letter.socketId && isWelcome(letter, userId)
    if (userId !== letter.recipientId) return false
    if (to.kind === 'user' || to.component === undefined) return true
    return !!site?.components.some((name) => name === to.component || name === ANY_COMPONENT)
  }

  return {
    obstacle(letter) {
      const { deviceId, recipientId, heading } = letter
      const sender = senders.get(deviceId)
      if (!sender || !allows(sender, 'address')) return 'not_allowed'
      if (heading.to.kind === 'all') return allows(sender, 'broadcast') ? null : 'not_allowed'
      if (recipientId === null) return 'unknown_recipient'
      return isWelcome(letter, recipientId) ? null : 'not_allowed'
    },
    reach: (letter) =>
      present.filter((station) => takes(station, letter) && mayCross(letter, station)),
  }
}
