import type { Services } from '../../services'
import type { Unit } from '../../store/store'

export interface Departure {
  userId: string
  socketId: string
  /** False if the connection broke, so that its device may be about to come back. */
  clean: boolean
}

export async function arrive(
  { emit }: Unit,
  { presence }: Services,
  userId: string,
  socketId: string,
): Promise<void> {
  if (!(await presence.arrive(userId, socketId))) return
  const payload = { user_id: userId, status: 'online' } as const
  emit({ kind: 'everyone' }, { type: 'presence.changed', payload })
}

/** A socket closed or was signed out. Takes its turn in the store, to stay in step with snapshots. */
export function depart(services: Services, departure: Departure): void {
  const { store, presence, switchboard, log } = services
  const { userId, socketId } = departure
  store
    .read(async (unit) => {
      const wentOffline = await presence.depart(userId, socketId)
      await switchboard.socketLeft(unit, departure, wentOffline)
      if (!wentOffline) return
      const payload = { user_id: userId, status: 'offline' } as const
      unit.emit({ kind: 'everyone' }, { type: 'presence.changed', payload })
    })
    .catch((error: unknown) => log.warn({ err: error }, 'Could not see a socket off'))
}
