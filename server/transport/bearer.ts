import { hasCode } from '../../protocol/errors'
import type { Identity } from '../dispatch/caller'
import { identityOf, markSeenIfDue, requireDevice } from '../features/auth/devices'
import type { Services } from '../services'

/** A dead token makes a stranger, who can still call public methods such as `auth.login`. */
export async function identify(services: Services, authorization = ''): Promise<Identity | null> {
  const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1]
  if (!token) return null
  try {
    const device = await services.store.read(({ db }) => requireDevice(db, token))
    markSeenIfDue(services, device.id, device.last_seen_at)
    return identityOf(device)
  } catch (error) {
    if (hasCode(error, 'unauthenticated')) return null
    throw error
  }
}
