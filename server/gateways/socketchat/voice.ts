import { NO_AUDIO_FORMAT, type EndReason } from '../../../protocol/calls'
import type { EventPayload, ServerEvent } from '../../../protocol/contract'
import { ParlorError, toFailure } from '../../../protocol/errors'
import type { Peer } from '../peer'
import type { Addresses } from './addresses'
import type { Line, Relays } from './relay'
import type { RequestOf, Send } from './wire'

interface Call {
  call_id: string
  userId: string
  state: 'calling' | 'rung' | 'connected'
  line?: Line
}

/** The protocol has no hang-up, so `reject` is the nearest word for one. */
const EVENTS: Partial<Record<EndReason, string>> = {
  rejected: 'reject',
  hangup: 'reject',
  timeout: 'time',
  cancelled: 'time',
  answered_elsewhere: 'time',
  offline: 'offline',
}

/** The calls of one login. */
export class Voice {
  private call: Call | null = null

  constructor(
    private readonly peer: Peer,
    private readonly addresses: Addresses,
    private readonly relays: Relays,
    private readonly send: Send,
  ) {}

  async serve({ event, details }: RequestOf<'voice'>): Promise<void> {
    const { session } = this.peer
    const { id: userId } = await this.addresses.find(details.email)
    if (event === 'call') {
      // A client that keeps to the protocol has no other way to say that its last call is over.
      if (this.call?.state === 'connected') await this.hangUp()
      const { call_id } = await session.request('call.request', { user_id: userId })
      this.call = { call_id, userId, state: 'calling' }
      return
    }
    if (this.call?.userId !== userId)
      throw new ParlorError('not_found', 'There is no call from that address.')
    if (event === 'reject') return this.hangUp()
    await session.request('call.accept', { call_id: this.call.call_id })
  }

  async hear(event: ServerEvent): Promise<void> {
    const { call } = this
    if (event.type === 'call.ringing') {
      const { call_id, from } = event.payload
      // Calling back has answered it already.
      if (call?.call_id === call_id) return
      call?.line?.close()
      this.call = { call_id, userId: from.id, state: 'rung' }
      this.tell('request', this.call)
    }
    if (event.type === 'call.accepted' && event.payload.call_id === call?.call_id)
      await this.connect(call)
    if (event.type === 'call.ended' && event.payload.call_id === call?.call_id)
      this.ended(call, event.payload)
  }

  /** Cancels, declines or hangs up. Such a client cannot resume a call, so nothing waits for it. */
  async hangUp(failed = false): Promise<void> {
    const { call } = this
    if (!call) return
    this.call = null
    call.line?.close()
    if (this.peer.session.signedIn)
      await this.peer.session.request('call.end', { call_id: call.call_id, failed })
  }

  /** A call that is only ringing is left to the user's other connections. */
  async leave(): Promise<void> {
    if (this.call?.state === 'connected') await this.hangUp()
  }

  private async connect(call: Call): Promise<void> {
    const { peer } = this
    const giveUp = async (): Promise<void> => {
      if (this.call !== call) return
      await this.hangUp()
      this.tell('reject', call)
    }
    call.state = 'connected'
    try {
      call.line = await this.relays.open(call.call_id, peer.address, () => peer.later(giveUp))
      this.send({
        type: 'voice',
        event: 'accept',
        details: { ip: peer.host, port: call.line.port },
      })
    } catch (error) {
      this.tell('failed', call, toFailure(error).message)
      await this.hangUp(true)
    }
  }

  private ended(call: Call, { reason, cause }: EventPayload<'call.ended'>): void {
    this.call = null
    call.line?.close()
    const event = EVENTS[reason]
    if (event) return this.tell(event, call)
    const other = reason === 'busy' ? 'They are in another call.' : 'The call failed.'
    this.tell('failed', call, cause ? NO_AUDIO_FORMAT : other)
  }

  private tell(event: string, { userId }: Call, message?: string): void {
    const email = this.addresses.of(userId)
    this.send({ type: 'voice', event, message, details: { email } })
  }
}
