import type { Kit } from '../kit'
import type { Session } from '../session'
import type { WebReply, WebRequest } from '../web'
import { admit, partyOf } from './party'
import { route } from './routing'
import { HubTalk } from './talk'
import { errorOf, fromHub, toMessage } from './wire'

/** Room for the other four fields around the largest `info`. */
const WRAPPING_BYTES = 2048

/** Announcing a site that is held already would draw its messages to a request that cannot take them. */
async function claim(session: Session, site: string): Promise<void> {
  const { sites } = await session.request('site.list', {})
  if (sites.some(({ name }) => name.toLowerCase() === site.toLowerCase())) return
  await session.request('site.announce', { site, components: [] })
}

async function post(request: WebRequest): Promise<WebReply | null> {
  const { session, address, method } = request
  if (method !== 'POST') return null
  const message = toMessage(await request.json())
  const party = partyOf(request)
  if (party.site === null && message.site_id !== null) party.user ??= message.user_id
  await admit(session, party, address)
  if (party.site !== null) await claim(session, party.site)
  await route(session, party, message)
  return { status: 202, json: fromHub('accepted', {}) }
}

export async function start(kit: Kit): Promise<void> {
  const { routed_bytes, topic_subscriptions } = kit.limits
  await kit.listenWeb({
    largestFrame: routed_bytes + WRAPPING_BYTES,
    // The protocol fixes no path, so each client has its own.
    socket: (target) => (peer) => new HubTalk(peer, partyOf(target), topic_subscriptions),
    http: post,
    failure: errorOf,
  })
}
