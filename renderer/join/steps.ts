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

export function mayRegister({ ticket, server }: Doorway): boolean {
  return ticket.kind === 'invite' || server.joining === 'open'
}

export function isOwnerInvite({ ticket }: Doorway): boolean {
  return ticket.kind === 'invite' && ticket.role === 'owner'
}

/** Where a person lands at a server. `trusting` once they have accepted a changed certificate. */
export function firstStep(doorway: Doorway, trusting = false): Step {
  const { ticket, known } = doorway
  if (known?.certificate_changed && !trusting) return 'certificate'
  if (ticket.kind === 'reset') return 'reset'
  if (isOwnerInvite(doorway)) return 'register'
  if (known) return known.signed_in && !known.certificate_changed ? 'known' : 'login'
  if (mayRegister(doorway)) return 'register'
  return ticket.kind === 'dead_invite' ? 'dead_invite' : 'login'
}
