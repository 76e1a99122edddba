import type { Doorway } from '../../client/bridge-join'

export type Step =
  | 'choose'
  | 'link'
  | 'reaching'
  | 'certificate'
  | 'known'
  | 'dead_invite'
  | 'register'
  | 'verify'
  | 'login'
  | 'forgot'
  | 'reset'
  | 'guest'
  | 'entering'
  | 'provider'
  | 'code'
  | 'banned'

export function invitedAs({ ticket }: Doorway): string | undefined {
  return ticket.kind === 'invite' ? ticket.role : undefined
}

export function isOwnerInvite(doorway: Doorway): boolean {
  return invitedAs(doorway) === 'owner'
}

export function mayRegister(doorway: Doorway): boolean {
  const invited = isOwnerInvite(doorway) || invitedAs(doorway) === 'member'
  return invited || doorway.server.joining === 'open'
}

export function mayVisit(doorway: Doorway): boolean {
  if (isOwnerInvite(doorway) || invitedAs(doorway) === 'audience') return false
  if (invitedAs(doorway) === 'guest' || doorway.known?.guest) return true
  return doorway.server.guests === true && mayRegister(doorway)
}

/** Where a person lands at a server. `trusting` once they have accepted a changed certificate. */
export function firstStep(doorway: Doorway, trusting = false): Step {
  const { ticket, known } = doorway
  if (known?.certificate_changed && !trusting) return 'certificate'
  if (ticket.kind === 'reset') return 'reset'
  if (isOwnerInvite(doorway)) return 'register'
  // Anyone can send a link with their own token, which must not swap someone's account unasked.
  const inside = known?.signed_in && !known.certificate_changed
  if (inside) return 'known'
  if (ticket.kind === 'token' || invitedAs(doorway) === 'audience') return 'entering'
  if (known) return known.guest ? 'guest' : 'login'
  if (invitedAs(doorway) === 'guest') return 'guest'
  if (mayRegister(doorway)) return 'register'
  return ticket.kind === 'dead_invite' ? 'dead_invite' : 'login'
}
