import { setTimeout as delay } from 'node:timers/promises'
import type { ServerEvent } from '../../../protocol/contract'
import { ParlorError, type Failure } from '../../../protocol/errors'
import type { Message } from '../../../protocol/messages'
import type { Frame, Peer, Talk } from '../peer'
import { plainText } from '../plain-text'
import { actAsAddress, actAsNamed } from './guests'
import { Stall } from './stall'
import { fitting, format, formatFailure, inPieces, parseRequest, type Said } from './wire'

const HISTORY = 50
/** The real client cannot part two messages that reach it in one read. */
const GAP_MS = 25

/** A connection to the port of one open channel, for which this server is the host. */
export class ChannelTalk implements Talk {
  private readonly stall: Stall
  private shownSeq = 0
  private wroteAt = -Infinity

  constructor(
    private readonly peer: Peer,
    private readonly channel_id: string,
  ) {
    this.stall = new Stall(peer)
  }

  async opened(): Promise<void> {
    await actAsAddress(this.peer)
    const messages = await this.follow()
    this.shownSeq = messages.at(-1)?.seq ?? 0
    const history = messages.flatMap((message) => this.piecesOf(message))
    await this.write(fitting('MESSAGE', history.reverse()).reverse())
  }

  async receive(frame: Frame): Promise<void> {
    if (this.stall.awaitsRest(frame)) return
    const request = parseRequest(frame.text)
    if (request.command !== 'MESSAGE')
      throw new ParlorError('unknown_method', 'This is a channel’s port. It takes MESSAGE only.')
    for (const { username, message_content } of request.items) {
      // What is said between two guests' subscriptions reaches neither as an event.
      if (await actAsNamed(this.peer, username))
        for (const message of await this.follow()) await this.show(message)
      await this.peer.session.say(this.channel_id, message_content)
    }
  }

  async event({ type, payload }: ServerEvent): Promise<void> {
    if (type === 'message.created' && payload.message.channel_id === this.channel_id)
      await this.show(payload.message)
    if (type === 'channel.left' && payload.channel_id === this.channel_id) this.peer.close()
  }

  refuse(failure: Failure): void {
    this.peer.send(formatFailure(failure))
    this.wroteAt = performance.now()
  }

  closed(): void {
    this.stall.stop()
  }

  /** Gives the latest messages. */
  private async follow(): Promise<Message[]> {
    const { session } = this.peer
    await session.follow()
    const page = { channel_id: this.channel_id, limit: HISTORY }
    return (await session.request('message.list', page)).messages
  }

  private async show(message: Message): Promise<void> {
    if (message.seq <= this.shownSeq) return
    this.shownSeq = message.seq
    if (this.peer.session.isOwn(message)) return
    for (const piece of this.piecesOf(message)) await this.write(piece)
  }

  private piecesOf(message: Message): Said[] {
    const { session } = this.peer
    if (message.notice || message.deleted || !session.signedIn) return []
    return inPieces({
      username: session.mirror.nameOf(message.author_id),
      message_content: plainText(session, message),
      time: new Date(message.created_at).toTimeString().slice(0, 8),
    })
  }

  private async write(payload: Said | Said[]): Promise<void> {
    const wait = this.wroteAt + GAP_MS - performance.now()
    if (wait > 0) await delay(wait)
    this.peer.send(format('MESSAGE', payload))
    this.wroteAt = performance.now()
  }
}
