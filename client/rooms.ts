import type { ServerEvent } from '../protocol/contract'
import { hasCode, ParlorError } from '../protocol/errors'
import type { LeaveReason, VoiceFlags } from '../protocol/voice'
import type { Request } from './connection'
import type { Proofs, Route, Signal } from './encryption/proofs'
import type { AccountState } from './state'
import type { SeatState } from './view'

/** How long a seat is asked for again, once the server is out of reach. */
const REJOIN_WITHIN_MS = 5 * 60_000

export interface RoomsOptions {
  request: Request
  proofs: Proofs
  state(): AccountState
  /** Whether the same person is in a call, or in a room on another server. */
  busy(): boolean
  changed(): void
  signal(sessionId: string, from: string | undefined, data: string): void
}

type Seated = Extract<SeatState, { state: 'seated' }>

export function isSeated(seat: SeatState): seat is Exclude<SeatState, { state: 'idle' | 'lost' }> {
  return seat.state === 'joining' || seat.state === 'seated' || seat.state === 'rejoining'
}

/** This device's seat in a voice channel or a group's call, taken again after each reconnect. */
export class Rooms {
  seat: SeatState = { state: 'idle' }
  private flags: Partial<VoiceFlags> = {}
  private lastSession = ''
  /** Whose each session is, as it was first listed since joining. */
  private owners = new Map<string, string>()
  private patience: ReturnType<typeof setTimeout> | undefined

  constructor(private readonly options: RoomsOptions) {}

  async join(channel_id: string, flags: Partial<VoiceFlags>): Promise<void> {
    if (this.options.busy()) {
      throw new ParlorError('conflict', 'You are already in a call. End it first.')
    }
    const joining: SeatState = { state: 'joining', channel_id }
    this.flags = flags
    this.owners = new Map()
    this.options.proofs.begin()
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
    const { seat } = this
    if (seat.state !== 'seated') return
    const deliver = (signal: Signal): void => {
      if (this.seat === seat) this.tell(this.options.request('voice.signal', { to, ...signal }))
    }
    if (to === undefined) return deliver({ data })
    const route = this.routeTo(seat, to)
    if (route) this.options.proofs.send(route, data, deliver)
  }

  follow({ type, payload }: ServerEvent): void {
    if (type === 'voice.changed') return this.noteOwners()
    if (type !== 'voice.signal' && type !== 'voice.unseated') return
    const { seat } = this
    if (seat.state !== 'seated' || seat.session_id !== payload.session_id) return
    if (type === 'voice.unseated') return this.lose(payload.reason)

    const take = (): void => this.options.signal(payload.session_id, payload.from, payload.data)
    if (payload.from === undefined) return take()
    const route = this.routeTo(seat, payload.from)
    if (!route) return
    const listening = (): boolean => this.seat === seat
    this.options.proofs.receive(route, payload, { listening, take, forged: () => this.abandon() })
  }

  lostServer(forGood: boolean): void {
    if (forGood) return this.lose('failed')
    if (this.seat.state !== 'seated') return
    this.lastSession = this.seat.session_id
    this.set({ state: 'rejoining', channel_id: this.seat.channel_id })
    this.patience = setTimeout(() => this.lose('failed'), REJOIN_WITHIN_MS)
  }

  foundServer(): void {
    const { seat } = this
    if (seat.state !== 'rejoining') return
    const { rooms, me } = this.options.state()
    const movedOn = Object.values(rooms)
      .flatMap(({ participants }) => participants)
      .some(({ user_id, session_id }) => user_id === me.id && session_id !== this.lastSession)
    if (movedOn) return this.lose('moved')
    this.take(seat, false).catch((error: unknown) => {
      if (this.seat !== seat || hasCode(error, 'offline')) return
      this.lose(hasCode(error, 'not_found', 'forbidden') ? 'removed' : 'failed')
    })
  }

  private async take(waiting: SeatState & { channel_id: string }, ring: boolean): Promise<void> {
    const { channel_id } = waiting
    await this.options.request('voice.join', { ...this.flags, channel_id, ring }, (seat) => {
      if (this.seat !== waiting) return
      this.set({ ...seat, state: 'seated', channel_id })
      this.noteOwners()
    })
  }

  private routeTo({ channel_id, session_id: own }: Seated, theirs: string): Route | null {
    const peerId = this.owners.get(theirs)
    if (!peerId || peerId === this.options.state().me.id) return null
    return { place: channel_id, peerId, sessions: { own, theirs } }
  }

  /** The page goes by this list too, so a session that changed hands would speak for someone else. */
  private noteOwners(): void {
    const { seat } = this
    if (seat.state !== 'seated') return
    const participants = this.options.state().rooms[seat.channel_id]?.participants ?? []
    for (const { session_id, user_id } of participants) {
      if ((this.owners.get(session_id) ?? user_id) !== user_id) {
        this.options.proofs.condemn(user_id)
        return this.abandon()
      }
      this.owners.set(session_id, user_id)
    }
  }

  private abandon(): void {
    this.tell(this.options.request('voice.leave', {}))
    this.lose('failed')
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
