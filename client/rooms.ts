import type { ServerEvent } from '../protocol/contract'
import { hasCode, ParlorError } from '../protocol/errors'
import type { LeaveReason, VoiceFlags } from '../protocol/voice'
import type { Request } from './connection'
import type { SeatState } from './view'

/** How long a seat is asked for again, once the server is out of reach. */
const REJOIN_WITHIN_MS = 5 * 60_000

export interface RoomsOptions {
  request: Request
  /** Whether the same person is in a call, or in a room on another server. */
  busy(): boolean
  changed(): void
  signal(sessionId: string, from: string | undefined, data: string): void
}

export function isSeated(seat: SeatState): seat is Exclude<SeatState, { state: 'idle' | 'lost' }> {
  return seat.state === 'joining' || seat.state === 'seated' || seat.state === 'rejoining'
}

/** This device's seat in a voice channel or a group's call, taken again after each reconnect. */
export class Rooms {
  seat: SeatState = { state: 'idle' }
  private flags: Partial<VoiceFlags> = {}
  private lastSession = ''
  private patience: ReturnType<typeof setTimeout> | undefined

  constructor(private readonly options: RoomsOptions) {}

  async join(channel_id: string, flags: Partial<VoiceFlags>): Promise<void> {
    if (this.options.busy()) {
      throw new ParlorError('conflict', 'You are already in a call. End it first.')
    }
    const joining: SeatState = { state: 'joining', channel_id }
    this.flags = flags
    this.set(joining)
    try {
      await this.take(joining, true)
    } catch (error) {
      // A refused move leaves the old seat in place, whose peers are gone by now.
      if (this.seat === joining) this.leave()
      throw error
    }
  }

  leave(): void {
    if (!isSeated(this.seat)) return
    this.tell(this.options.request('voice.leave', {}))
    this.set({ state: 'idle' })
  }

  update(flags: Partial<VoiceFlags>): void {
    this.flags = { ...this.flags, ...flags }
    if (isSeated(this.seat)) this.tell(this.options.request('voice.update', flags))
  }

  signal(to: string | undefined, data: string): void {
    if (this.seat.state === 'seated') this.tell(this.options.request('voice.signal', { to, data }))
  }

  follow({ type, payload }: ServerEvent): void {
    if (type !== 'voice.signal' && type !== 'voice.unseated') return
    if (this.seat.state !== 'seated' || this.seat.session_id !== payload.session_id) return
    if (type === 'voice.unseated') this.lose(payload.reason)
    else this.options.signal(payload.session_id, payload.from, payload.data)
  }

  lostServer(forGood: boolean): void {
    if (forGood) return this.lose('failed')
    if (this.seat.state !== 'seated') return
    this.set({ state: 'rejoining', channel_id: this.seat.channel_id })
    this.patience = setTimeout(() => this.lose('failed'), REJOIN_WITHIN_MS)
  }

  /** `movedOn`: whether the user has meanwhile taken a seat from another device. */
  foundServer(movedOn: (lastSessionId: string) => boolean): void {
    const { seat } = this
    if (seat.state !== 'rejoining') return
    if (movedOn(this.lastSession)) return this.lose('moved')
    this.take(seat, false).catch((error: unknown) => {
      if (this.seat !== seat || hasCode(error, 'offline')) return
      this.lose(hasCode(error, 'not_found', 'forbidden') ? 'removed' : 'failed')
    })
  }

  private async take(waiting: SeatState & { channel_id: string }, ring: boolean): Promise<void> {
    const { channel_id } = waiting
    await this.options.request('voice.join', { ...this.flags, channel_id, ring }, (seat) => {
      this.lastSession = seat.session_id
      if (this.seat === waiting) this.set({ ...seat, state: 'seated', channel_id })
    })
  }

  private lose(reason: LeaveReason): void {
    if (isSeated(this.seat)) this.set({ state: 'lost', channel_id: this.seat.channel_id, reason })
  }

  /** If the server does not hear this, the seat has gone with the socket. */
  private tell(request: Promise<unknown>): void {
    request.catch(() => undefined)
  }

  private set(seat: SeatState): void {
    clearTimeout(this.patience)
    this.seat = seat
    this.options.changed()
  }
}
