import type { ServerEvent } from '../../../protocol/contract'
import { parseJson } from '../../../protocol/envelope'
import { hasCode, type Failure } from '../../../protocol/errors'
import type { Frame, Peer, Talk } from '../peer'
import { admit, type Party } from './party'
import { fromAddressed, fromPublished, route, shownName, siteFor, topicOf } from './routing'
import { errorOf, fromHub, toMessage, type HubMessage } from './wire'

const POLICY = 1008

export class HubTalk implements Talk {
  /** The topics of the sites that it has spoken to, earliest first. */
  private readonly followed = new Set<string>()

  constructor(
    private readonly peer: Peer,
    private readonly party: Party,
    private readonly mostFollowed: number,
  ) {}

  async opened(): Promise<void> {
    const { session, address } = this.peer
    const { site, visiting, components, guests } = this.party
    await admit(session, this.party, address)
    if (site === null) await session.request('address.listen', { guests })
    else {
      const chosen = components.length > 0 ? components : undefined
      await session.request('site.announce', { site, components: chosen, guests })
    }
    if (visiting !== null) await this.follow(visiting)
    const user_id = site === null ? shownName(session, session.me.username) : null
    this.send({ ...fromHub('ready', {}), user_id, site_id: site ?? visiting })
  }

  async receive({ text }: Frame): Promise<void> {
    const { session } = this.peer
    const message = toMessage(parseJson(text))
    const site = siteFor(session, this.party, message)
    // First, since the site may answer to all at once.
    if (site !== null && this.party.site === null) await this.follow(site)
    await route(session, this.party, message)
  }

  async event({ type, payload }: ServerEvent): Promise<void> {
    const { session } = this.peer
    if (type === 'address.message') {
      this.send(fromAddressed(session, payload))
      // These clients have no way to answer, so handing it on is all that can be vouched for.
      if (payload.ack) await session.request('address.ack', { id: payload.id })
    }
    if (type === 'topic.message') {
      const message = fromPublished(payload)
      if (message) this.send(message)
    }
    if (type === 'topic.unsubscribed') this.followed.clear()
    if (type === 'site.withdrawn' || type === 'address.unlistened') {
      this.refuse({ code: 'forbidden', message: 'This connection may take no more messages.' })
      this.peer.close(POLICY)
    }
  }

  refuse(failure: Failure): void {
    this.send(errorOf(failure))
  }

  private send(message: HubMessage): void {
    this.peer.send(JSON.stringify(message))
  }

  private async follow(site: string): Promise<void> {
    const { session } = this.peer
    const topic = topicOf(site)
    if (this.followed.has(topic)) return
    const [earliest] = this.followed
    if (earliest && this.followed.size >= this.mostFollowed) {
      await session.request('topic.unsubscribe', { topics: [earliest] })
      this.followed.delete(earliest)
    }
    try {
      await session.request('topic.subscribe', { topics: [topic], guests: this.party.guests })
      this.followed.add(topic)
    } catch (error) {
      // Whoever may not follow topics can still send to the site, and be answered.
      if (!hasCode(error, 'forbidden')) throw error
    }
  }
}
