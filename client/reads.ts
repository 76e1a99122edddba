import type { Membership } from '../protocol/channels'

type Reads = Record<string, number>
type Memberships = Record<string, Membership>

/** Keeps the read markers that the server has yet to catch up with. */
export function stillPending(reads: Reads, memberships: Memberships): Reads {
  const entries = Object.entries(reads)
  const pending = entries.filter(([id, seq]) => {
    const membership = memberships[id]
    return membership && membership.read_seq < seq && seq <= membership.last_seq
  })
  return pending.length === entries.length ? reads : Object.fromEntries(pending)
}

/** Shows pending markers as done, so that a badge clears at once, and offline too. */
export function withReads(memberships: Memberships, reads: Reads): Memberships {
  let shown = memberships
  for (const [id, read_seq] of Object.entries(reads)) {
    const membership = memberships[id]
    if (!membership) continue
    const unread = Math.min(membership.unread, membership.last_seq - read_seq)
    shown = { ...shown, [id]: { ...membership, read_seq, unread } }
  }
  return shown
}
