import type { Params, ServerEvent } from '../protocol/contract'
import { hasCode, ParlorError } from '../protocol/errors'
import { endCall, followCall, isActive } from './call-state'
import type { Request } from './connection'
import type { Proofs, Signal } from './encryption/proofs'
import type { CallState } from './view'

export interface CallsOptions {
  request: Request
  proofs: Proofs
  /** Whether the same person is in a room, or in a call on another server. */
  busyElsewhere(): boolean
  changed(): void
  signal(callId: string, data: string): void
}

const ENDED_AS = { outgoing: 'cancelled', incoming: 'rejected', connected: 'hangup' } as const

/** This device's side of call signalling. The server decides; hanging up takes effect at once. */
export class Calls {
  state: CallState = { state: 'idle' }
  /** A hang-up that the server has yet to learn of. */
  private unheardEnd: Params<'call.end'> | null = null

  constructor(private readonly options: CallsOptions) {}

  async start(peer_id: string): Promise<void> {
    const before = this.state
    if (before.state === 'incoming' && before.peer_id === peer_id) return this.accept()
    if (isActive(before) || this.options.busyElsewhere()) {
      throw new ParlorError('conflict', 'You are already in a call. End it first.')
    }
    const dialled: CallState = { state: 'outgoing', call_id: null, peer_id }
    this.set(dialled)
    try {
      await this.options.request('call.request', { user_id: peer_id }, ({ call_id }) => {
        const call = this.state
        const crossed = call.state === 'outgoing' && call.call_id !== null
        if (call === dialled || (crossed && call.peer_id === peer_id)) {
          this.set({ ...dialled, call_id })
        } else if (!isActive(call) || call.call_id !== call_id) {
          this.tell(this.options.request('call.end', { call_id }))
        }
      })
    } catch (error) {
      if (this.state === dialled) this.set({ state: 'idle' })
      throw error
    }
  }

  async accept(): Promise<void> {
    const call = this.state
    if (call.state !== 'incoming') throw new ParlorError('not_found', 'That call has ended.')
    await this.options.request('call.accept', { call_id: call.call_id })
  }

  end(failed: boolean): void {
    const call = this.state
    if (!isActive(call)) return
    if (call.call_id) this.sendEnd({ call_id: call.call_id, failed })
    this.set(endCall(call, failed ? 'failed' : ENDED_AS[call.state]))
  }

  signal(data: string): void {
    const call = this.state
    if (call.state !== 'connected') return
    const { call_id, peer_id } = call
    this.options.proofs.send({ place: call_id, peerId: peer_id }, data, (signal) => {
      if (this.isIn(call_id)) this.tell(this.options.request('call.signal', { call_id, ...signal }))
    })
  }

  follow(event: ServerEvent): void {
    const call = this.state
    if (event.type === 'call.signal') {
      this.receive(event.payload.call_id, event.payload)
    } else if (event.type === 'call.ringing' && this.options.busyElsewhere()) {
      this.tell(this.options.request('call.reject', { call_id: event.payload.call_id, busy: true }))
    } else {
      this.set(followCall(call, event, Date.now()))
    }
  }

  /** An answered call needs no server while its sound flows. The page ends one that has none. */
  lostServer(forGood: boolean): void {
    if (forGood || this.state.state !== 'connected') this.fail()
  }

  foundServer(): void {
    if (this.unheardEnd) this.sendEnd(this.unheardEnd)
    const call = this.state
    if (call.state !== 'connected') return
    this.options
      .request('call.resume', { call_id: call.call_id }, ({ ice_servers }) => {
        if (this.state === call) this.set({ ...call, ice_servers })
      })
      .catch((error: unknown) => {
        if (this.state === call && !hasCode(error, 'offline')) this.fail()
      })
  }

  private isIn(callId: string): boolean {
    return this.state.state === 'connected' && this.state.call_id === callId
  }

  private receive(callId: string, signal: Signal): void {
    const call = this.state
    if (call.state !== 'connected' || call.call_id !== callId) return
    this.options.proofs.receive({ place: callId, peerId: call.peer_id }, signal, {
      listening: () => this.isIn(callId),
      take: () => this.options.signal(callId, signal.data),
      forged: () => this.end(true),
    })
  }

  private sendEnd(params: Params<'call.end'>): void {
    this.unheardEnd = null
    this.options.request('call.end', params).catch((error: unknown) => {
      if (hasCode(error, 'offline')) this.unheardEnd = params
    })
  }

  /** If the server does not hear this, it has ended the call already or is about to. */
  private tell(request: Promise<unknown>): void {
    request.catch(() => undefined)
  }

  private fail(): void {
    this.set(endCall(this.state, 'failed'))
  }

  private set(state: CallState): void {
    if (state === this.state) return
    if (isActive(state) && !isActive(this.state)) this.options.proofs.begin()
    this.state = state
    this.options.changed()
  }
}
