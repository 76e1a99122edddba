import type { Presence } from '../../../protocol/users'
import { attendantsOf } from '../../attendant'
import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import { requireUser } from '../users/users'
import { forgetStatus } from './roster'
import { statusOf } from './status'

export interface Departure {
  userId: string
  socketId: string
  /** False if the connection broke, so that its device may be about to come back. */
  clean: boolean
}

/** Makes a change, and tells everyone if the user's status is another after it. */
export async function changingPresence<Result>(
  { db, emit }: Unit,
  { presence, store }: Services,
  user_id: string,
  change: () => Promise<Result>,
): Promise<Result> {
  const look = async (): Promise<Presence['status']> =>
    statusOf(await presence.activityOf(user_id), (await requireUser(db, user_id)).availability)
  const before = await look()
  const result = await change().finally(() => forgetStatus(store, user_id))
  const status = await look()
  if (status !== before)
    emit({ kind: 'everyone' }, { type: 'presence.changed', payload: { user_id, status } })
  return result
}

/** A socket closed or was signed out. Takes its turn in the store, to stay in step with snapshots. */
export function depart(services: Services, departure: Departure): void {
  const { store, presence, switchboard, lounge, log } = services
  const { userId, socketId } = departure
  store
    .read(async (unit) => {
      await services.invocations.stopListening(userId, socketId)
      await lounge.leave(unit, userId, socketId)
      for (const attendant of attendantsOf(services))
        await attendant.socketLeft(unit, userId, socketId)
      await changingPresence(unit, services, userId, async () => {
        await switchboard.socketLeft(unit, departure, await presence.depart(userId, socketId))
      })
    })
    .catch((error: unknown) => log.warn({ err: error }, 'Could not see a socket off'))
}
