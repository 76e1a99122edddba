import type { Services } from '../../services'
import { announceUsers, unannouncedUsers } from './users'

const LOOK_EVERY_MS = 500

/** Announces accounts that `parlor user add` makes beside this server. Returns the way to stop. */
export function watchForNewcomers({ store, log }: Services): () => void {
  const look = async (): Promise<void> => {
    const waiting = await store.read(({ db }) => unannouncedUsers(db))
    if (waiting.length > 0) await store.write(announceUsers)
  }
  const timer = setInterval(() => {
    look().catch((error: unknown) => log.warn({ err: error }, 'Could not announce new accounts'))
  }, LOOK_EVERY_MS)
  return () => clearInterval(timer)
}
