import type { ServerEvent } from '../protocol/contract'
import { isActive } from './call-state'
import { Calls } from './calls'
import type { ClientListener } from './client-options'
import type { Request } from './connection'
import type { Encryption } from './encryption/encryption'
import { Proofs } from './encryption/proofs'
import { isSeated, Rooms } from './rooms'
import type { AccountState } from './state'
import type { ClientView, Status } from './view'

export interface TalkOptions {
  request: Request
  encryption: Encryption
  listener: Pick<ClientListener, 'callSignal' | 'voiceSignal'>
  state(): AccountState
  busyElsewhere(): boolean
  changed(): void
}

/** A device's calls and its seat in a room, of which it has one at a time. */
export class Talk {
  readonly calls: Calls
  readonly rooms: Rooms

  private readonly proofs: Proofs

  constructor(options: TalkOptions) {
    const { encryption, listener } = options
    const proofs = (this.proofs = new Proofs({
      ...options,
      keyring: encryption.keyring,
      meet: (userId, identity) => encryption.meet(userId, identity),
    }))
    this.calls = new Calls({
      ...options,
      proofs,
      busyElsewhere: () => isSeated(this.rooms.seat) || options.busyElsewhere(),
      signal: (callId, data) => listener.callSignal(callId, data),
    })
    this.rooms = new Rooms({
      ...options,
      proofs,
      busy: () => isActive(this.calls.state) || options.busyElsewhere(),
      signal: (sessionId, from, data) => listener.voiceSignal(sessionId, from, data),
    })
  }

  get active(): boolean {
    return isActive(this.calls.state) || isSeated(this.rooms.seat)
  }

  get view(): Pick<ClientView, 'call' | 'seat' | 'peers'> {
    return { call: this.calls.state, seat: this.rooms.seat, peers: this.proofs.view }
  }

  hangUp(): void {
    this.calls.end(false)
    this.rooms.leave()
  }

  follow(event: ServerEvent): void {
    this.calls.follow(event)
    this.rooms.follow(event)
  }

  followStatus({ state }: Status): void {
    for (const part of [this.calls, this.rooms]) {
      if (state === 'online') part.foundServer()
      else part.lostServer(state === 'signed_out')
    }
  }
}
