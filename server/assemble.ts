import type { Limits } from '../protocol/limits'
import type { ServerInfo } from '../protocol/server'
import { MemoryLiveCalls } from './cluster/live-calls'
import { MemoryPresence } from './cluster/presence'
import { MemoryRates } from './cluster/rates'
import { Allowances } from './dispatch/allowances'
import { Switchboard } from './features/calls/switchboard'
import { Shelf } from './features/files/shelf'
import { Post } from './features/mail/post'
import { serverInfo } from './features/settings/settings'
import { beginRun } from './features/sync/cursors'
import type { Links } from './links'
import { createLog } from './log'
import type { ServerOptions } from './options'
import type { Services } from './services'
import type { Store } from './store/store'

/** Records this start, and puts together the parts of a server that runs alone. */
export async function assemble(
  options: ServerOptions,
  store: Store,
  links: Links,
  limits: Limits,
): Promise<{ services: Services; info: ServerInfo }> {
  const log = options.log ?? createLog()
  const allowances = new Allowances(limits, options.rateLimit === false ? null : new MemoryRates())
  const post = new Post(options.smtp ?? null, allowances, log)

  const { runId, info } = await store.write(async ({ db }) => {
    const run = await beginRun(db)
    const { url, pin } = links.address()
    await db
      .updateTable('server')
      .set({ link_url: url, link_pin: pin, name: run.first ? options.name : undefined })
      .execute()
    return { runId: run.id, info: await serverInfo(db, post) }
  })

  const parts = { store, limits, log, runId, presence: new MemoryPresence() }
  const switchboard = new Switchboard(new MemoryLiveCalls(), parts)
  const shelf = new Shelf(options.data, log)
  return { services: { ...parts, links, allowances, post, switchboard, shelf }, info }
}
