import type { ServerEvent } from '../../../protocol/contract'
import { ParlorError, type Failure } from '../../../protocol/errors'
import type { Limits } from '../../../protocol/limits'
import { ANY_TOPIC, type TopicName } from '../../../protocol/topics'
import type { GuestTerms } from '../../features/gateways/guests'
import type { Frame, Peer, Talk } from '../peer'
import { fromChannel, sayIfBridged } from './bridge'
import { cborError, cborEvent, parseCborCommand } from './cbor'
import { readLog } from './log'
import { fromTopic, toTopic } from './topics'
import { eventOf, parseCommand, type Command, type Stamped } from './wire'

export interface Net {
  talks: Set<SkynetTalk>
  /** The log tells nothing of what a channel held before. */
  since: number
  limits: Limits
}

export class SkynetTalk implements Talk {
  private topics: TopicName[] = []
  /** Both dialects share one path, so a client is answered as it last spoke. */
  private cbor = false

  constructor(
    private readonly peer: Peer,
    private readonly net: Net,
    private readonly terms: GuestTerms,
  ) {}

  async opened(): Promise<void> {
    this.net.talks.add(this)
    await this.peer.session.loginAsGuest(this.terms)
    await this.peer.session.follow()
  }

  /** Signing in again seats the guest in channels that were opened since. */
  reseat(): void {
    this.peer.later(async () => void (await this.peer.session.loginAsGuest(this.terms)))
  }

  async receive({ bytes, text, binary }: Frame): Promise<void> {
    this.cbor = binary && !text.startsWith('{')
    const command = this.cbor ? parseCborCommand(bytes) : parseCommand(text)
    const result = await this.run(command)
    if (!this.cbor) this.peer.send(JSON.stringify({ ...result, type: 'result', for: command.type }))
  }

  event({ type, payload }: ServerEvent): void {
    const { session } = this.peer
    if (type === 'topic.message') this.deliver(fromTopic(session, payload))
    if (type === 'message.created') {
      const stamped = fromChannel(session, payload.message)
      if (stamped && this.topics.some((one) => one === stamped.channel || one === ANY_TOPIC))
        this.deliver(stamped)
    }
    if (type === 'topic.unsubscribed') {
      this.topics = []
      this.refuse({ code: 'forbidden', message: 'You may no longer listen on any channel.' })
    }
  }

  refuse(failure: Failure): void {
    if (this.cbor) this.peer.send(cborError(failure))
    else this.peer.send(JSON.stringify({ type: 'error', error: failure.message }))
  }

  closed(): void {
    this.net.talks.delete(this)
  }

  private deliver(stamped: Stamped): void {
    this.peer.send(this.cbor ? cborEvent(stamped) : JSON.stringify(eventOf(stamped)))
  }

  private async run(command: Command): Promise<object> {
    const { session } = this.peer
    switch (command.type) {
      case 'open': {
        const { topics } = await session.request('topic.subscribe', { topics: [command.channel] })
        return { channels: (this.topics = topics) }
      }
      case 'close': {
        const left = await session.request('topic.unsubscribe', { topics: [command.channel] })
        if (left.removed.length === 0 && !this.cbor)
          throw new ParlorError('conflict', `Channel ${command.channel} is not open.`)
        return { channels: (this.topics = left.topics) }
      }
      case 'message': {
        // The channel first: what its rules refuse must not reach those who listen to it here.
        await sayIfBridged(session, command.posting)
        const { message } = await session.request('topic.publish', toTopic(command.posting))
        return eventOf(fromTopic(session, message))
      }
      case 'log':
        return { log: (await readLog(session, this.net, command)).map(eventOf) }
    }
  }
}
