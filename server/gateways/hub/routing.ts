import type { AddressedMessage, Destination, Fate } from '../../../protocol/addressed'
import { ParlorError } from '../../../protocol/errors'
import { fold } from '../../../protocol/text/fold'
import { isGatewayGuest } from '../../../protocol/text/permissions'
import type { TopicMessage } from '../../../protocol/topics'
import type { Session } from '../session'
import type { Party } from './party'
import { infoOf, type HubMessage } from './wire'

const GUEST_MARK = '#hub'
/** Between two users there is no component to hold the `id`. */
const ID_TAG = 'id='

/** What a site says unasked goes out on it. */
export function topicOf(site: string): string {
  return `site/${site.toLowerCase()}`
}

/** An account sees the mark, so that no guest passes for a member. */
export function shownName({ me }: Session, username: string): string {
  const bare = isGatewayGuest(me) && username.endsWith(GUEST_MARK)
  return bare ? username.slice(0, -GUEST_MARK.length) : username
}

async function userNamed(session: Session, name: string): Promise<Destination> {
  for (const username of isGatewayGuest(session.me) ? [name + GUEST_MARK, name] : [name]) {
    const { user_id } = await session.request('address.find', { username })
    if (user_id) return { kind: 'user', user_id }
  }
  throw new ParlorError('not_found', `There is no user “${name}”.`)
}

/** The site that a message is for, if it is for one. A sender's own name in it says nothing. */
export function siteFor(session: Session, party: Party, message: HubMessage): string | null {
  const { user_id, site_id } = message
  if (party.site !== null)
    return user_id === null && site_id && fold(site_id) !== fold(party.site) ? site_id : null
  const own = user_id === null || fold(user_id) === fold(shownName(session, session.me.username))
  return site_id ?? (own ? party.visiting : null)
}

function requireDelivered({ state, cause }: Fate): void {
  if (state !== 'failed') return
  const absent = cause === 'absent' || cause === 'unknown_recipient'
  if (absent) throw new ParlorError('not_found', 'Nobody is connected to take that message.')
  throw new ParlorError('conflict', `The message was not delivered: ${cause ?? state}.`)
}

export async function route(session: Session, party: Party, message: HubMessage): Promise<void> {
  const { id, type, info: data, user_id } = message
  const component = id ?? undefined
  const site = siteFor(session, party, message)
  const from = party.site === null ? undefined : { site: party.site, component }
  const common = { data, from, guests: party.guests }
  if (site === null && user_id === null) {
    if (!from)
      throw new ParlorError('invalid_request', 'Give a site_id or a user_id to send it to.')
    await session.request('topic.publish', {
      ...common,
      topic: topicOf(from.site),
      extra: { type },
    })
    return
  }
  const to: Destination =
    site === null ? await userNamed(session, user_id ?? '') : { kind: 'site', site, component }
  const tags = id !== null && !from && site === null ? [ID_TAG + id] : []
  requireDelivered((await session.request('address.send', { ...common, to, type, tags })).fate)
}

/** `user_id` is the user at either end, or the sender if both are users; `site_id` likewise. */
export function fromAddressed(session: Session, addressed: AddressedMessage): HubMessage {
  const { source, to, type, data, tags } = addressed
  const target = to.kind === 'site' ? to : undefined
  const tagged = tags.find((tag) => tag.startsWith(ID_TAG))?.slice(ID_TAG.length)
  const user = source.site ? (target ? null : session.me.username) : source.username
  return {
    id: target?.component ?? source.component ?? tagged ?? null,
    type,
    info: infoOf(data),
    user_id: user && shownName(session, user),
    site_id: source.site ?? target?.site ?? null,
  }
}

/** Null unless the site itself sent it: anyone can publish on any topic. */
export function fromPublished({ topic, source, data, extra }: TopicMessage): HubMessage | null {
  if (!source.site || topicOf(source.site) !== topic) return null
  const type = typeof extra?.type === 'string' ? extra.type : 'message'
  const id = source.component ?? null
  return { id, type, info: infoOf(data), user_id: null, site_id: source.site }
}
