import type { Channel } from '../../../protocol/channels'
import { ParlorError } from '../../../protocol/errors'
import { isGatewayGuest, type Person } from '../../../protocol/text/permissions'
import { PERSON_COLUMNS, personOf } from '../../dispatch/actor'
import type { Db } from '../../store/tables'

export function refuseEncrypted(actor: Person, { encrypted_seq }: Channel): void {
  if (!actor.plain_only || encrypted_seq === undefined) return
  throw new ParlorError(
    'encryption_required',
    'Your conversation with that person is end-to-end encrypted, so it cannot pass through a gateway. Use the Parlor app.',
  )
}

/** Nobody invited a gateway's guest, so a member hears from one only after writing first. */
export async function refuseBeyondGuests(db: Db, actor: Person, userIds: string[]): Promise<void> {
  if (!isGatewayGuest(actor) || userIds.length === 0) return
  const others = db.selectFrom('users').select(PERSON_COLUMNS).where('id', 'in', userIds)
  if ((await others.execute()).map(personOf).every(isGatewayGuest)) return
  throw new ParlorError(
    'forbidden',
    'A guest can start a private conversation only with other guests. A member has to write first.',
  )
}
