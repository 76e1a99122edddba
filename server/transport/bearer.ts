import { hasCode } from '../../protocol/errors'
import type { Identity } from '../dispatch/caller'
import { markSeen, requireDevice } from '../features/auth/devices'
import type { Services } from '../services'

const SEEN_EVERY_MS = 60_000

/** A dead token makes a stranger, who can still call public methods such as `auth.login`. */
export async function identify(services: Services, authorization = ''): Promise<Identity | null> {
  const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1]
  if (!token) return null
  try {
    const device = await services.store.read(({ db }) => requireDevice(db, token))
    if (Date.now() - device.last_seen_at > SEEN_EVERY_MS) markSeen(services, device.id)
    return { userId: device.user_id, deviceId: device.id }
  } catch (error) {
    if (hasCode(error, 'unauthenticated')) return null
    throw error
  }
}
