import { z } from 'zod'
import { BUILD_PATH } from '../../protocol/web'
import { site } from '../site'
import { keep, recall } from './kept'

const LOOK_EVERY_MS = 1000
/** A proxy's cache, or two servers behind one name, could otherwise keep the page reloading. */
const SAME_BUILD_AFTER_MS = 10 * 60_000

const answer = z.object({ build: z.string() })
const reloads = z.record(z.string(), z.number()).catch({})

async function servedBuild(): Promise<string | null> {
  try {
    const response = await fetch(site.url + BUILD_PATH, { cache: 'no-store' })
    return answer.parse(await response.json()).build
  } catch {
    return null
  }
}

/** False if that was just tried, or cannot be noted. */
function noteReload(build: string): boolean {
  const recent = Object.entries(reloads.parse(recall('sessionStorage', 'reloads'))).filter(
    ([, at]) => Date.now() - at < SAME_BUILD_AFTER_MS,
  )
  if (recent.some(([tried]) => tried === build)) return false
  return keep('sessionStorage', 'reloads', Object.fromEntries([...recent, [build, Date.now()]]))
}

/** Gives the function that asks the server for its build, and reloads for another once `busy` is over. */
export function reloadWhenStale(busy: () => boolean): () => void {
  let waiting: ReturnType<typeof setTimeout> | undefined

  async function check(): Promise<void> {
    const build = await servedBuild()
    if (build === null || build === site.build) return
    if (busy()) wait()
    else if (noteReload(build)) location.reload()
  }

  // The server is asked again afterwards: a reload while it is away would leave an error page.
  function wait(): void {
    clearTimeout(waiting)
    waiting = setTimeout(() => (busy() ? wait() : void check()), LOOK_EVERY_MS)
  }

  // A part that loads late has gone from the server.
  addEventListener('vite:preloadError', () => void check())
  return () => void check()
}
