import type { Account } from '../../client/accounts'
import type { AccountView } from '../../client/bridge'
import { isActive } from '../../client/call-state'
import type { Client } from '../../client/client'
import { isSeated } from '../../client/rooms'
import type { Talk } from './letters'

type Voice = Pick<AccountView, 'call' | 'seat'>

/** Calling, in a call or in a room. Being rung does not count. */
export function isEngaged({ call, seat }: Voice): boolean {
  return call.state === 'outgoing' || call.state === 'connected' || isSeated(seat)
}

/** Without how the last one ended, which a tab would announce as news. */
export function voiceOf({ calls: { state }, rooms: { seat } }: Client): Voice {
  return {
    call: isActive(state) ? state : { state: 'idle' },
    seat: isSeated(seat) ? seat : { state: 'idle' },
  }
}

/** A ring goes on, since another tab can answer it. */
export function hangUpUnlessRung({ client }: Account): void {
  if (client.calls.state.state !== 'incoming') client.calls.end(false)
  client.rooms.leave()
}

/** Carries on what the last leader's client was doing, as after any broken socket. */
export function takeUp({ calls, rooms, view }: Client, { call, seat, flags }: Talk): void {
  const online = view.status.state === 'online'
  if (call.state === 'connected') {
    calls.state = call
    if (online) calls.foundServer()
  } else if (isSeated(seat)) {
    rooms.update(flags)
    rooms.seat = seat.state === 'seated' ? seat : { ...seat, state: 'rejoining' }
    rooms.lostServer(false)
    if (online) rooms.foundServer()
  }
}
