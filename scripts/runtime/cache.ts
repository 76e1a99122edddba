import { homedir } from 'node:os'
import { join } from 'node:path'

/** One folder for each user, so that all their clones share a download. */
export function cacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'parlor-dev')
}
