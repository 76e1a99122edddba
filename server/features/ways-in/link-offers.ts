import type { Reply } from '../../../protocol/contract'
import { ParlorError } from '../../../protocol/errors'
import { ANY_ORIGIN } from '../../../protocol/text/gateways'
import { findActor, type Actor } from '../../dispatch/actor'
import { digest, newSecret } from '../../secrets'
import type { Services } from '../../services'
import type { Unit } from '../../store/store'
import type { Db } from '../../store/tables'
import type { FlowRow } from '../../store/tables-sign-in'
import { identityOf } from '../auth/devices'
import { readSettings } from '../settings/settings'
import type { Visitor } from './visitor'
import type { Way } from './ways'

/*
 * Some programs cannot carry a return code from the browser back to whoever began. The address alone
 * must still link nothing, as it can be passed to someone else: so the browser is shown both
 * accounts, and only it gets the ticket that agrees.
 */

/** Or any member could make a link to this server that leads on to a site of their choice. */
export function requireKnownSite({ links, gateways }: Services, returnUrl: string): void {
  const allowed = gateways
    .list()
    .flatMap(({ settings }) => (settings.enabled ? settings.origins : []))
  const known = [new URL(links.address().url).origin, ...allowed]
  if (known.includes(ANY_ORIGIN) || known.includes(new URL(returnUrl).origin)) return
  const message = 'The return address must be on this server, or on a site that a gateway allows.'
  throw new ParlorError('forbidden', message, { field: 'return_url' })
}

/** Fails if their device has been signed out, or they have been banned. */
export async function starterOf(db: Db, { device_id }: FlowRow): Promise<Actor> {
  const device = await db
    .selectFrom('devices')
    .selectAll()
    .where('id', '=', device_id ?? '')
    .executeTakeFirst()
  return findActor(db, device ? identityOf(device) : null)
}

export async function offerLink(
  store: Services['store'],
  flow: FlowRow,
  way: Way,
  identify: () => Promise<Visitor>,
): Promise<Reply<'oidc.return'>> {
  const server = (await store.read(({ db }) => readSettings(db))).name
  const refused = { return_code: '', in_browser: true, server, return_url: flow.return_url ?? '' }
  try {
    const visitor = await identify()
    const ticket = newSecret(32)
    const { username } = await store.write(async ({ db }) => {
      await db
        .updateTable('flows')
        .set({ code_hash: digest('offer', ticket), visitor: JSON.stringify(visitor) })
        .where('flow_hash', '=', flow.flow_hash)
        .execute()
      return starterOf(db, flow)
    })
    const offer = { ticket, username, provider: way.name, outside_name: visitor.username }
    return { ...refused, offer }
  } catch (error) {
    if (error instanceof ParlorError) return refused
    throw error
  }
}

export function takeOffer({ db, now }: Unit, ticket: string): Promise<FlowRow | undefined> {
  return db
    .deleteFrom('flows')
    .where('code_hash', '=', digest('offer', ticket))
    .where('expires_at', '>', now)
    .returningAll()
    .executeTakeFirst()
}
