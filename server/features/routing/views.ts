import type { Fate } from '../../../protocol/addressed'
import type { AddressedTraffic } from '../../../protocol/traffic'
import type { Ending, Held } from './mailbox'

function progressOf(held: Held, ending?: Ending): Pick<Fate, 'state' | 'cause' | 'attempts'> {
  const cause = ending?.state === 'failed' ? ending.cause : null
  return { state: ending?.state ?? 'pending', cause, attempts: held.attempts }
}

/** For the sender. */
export function fateOf(held: Held, end?: { ending: Ending; at: number }): Fate {
  const { id, at, source, to, type } = held.letter.heading
  const reason = end?.ending.state === 'rejected' ? end.ending.reason : null
  const progress = progressOf(held, end?.ending)
  return { id, at, source, to, type, ...progress, reason, ended_at: end?.at ?? null }
}

/** For onlookers, who are shown neither the data nor the recipient's words. */
export function trafficOf(held: Held, ending?: Ending): AddressedTraffic {
  const { heading, bytes } = held.letter
  return { kind: 'addressed', ...heading, bytes, ...progressOf(held, ending) }
}
