import { allows, sanctionOf, standingOf } from '../../dispatch/actor'
import type { Db, UserRow } from '../../store/tables'
import { hasBlocked } from '../channels/reach'
import { requireUser } from '../users/users'
import type { LiveCall } from './call'

export async function mayGoOn(db: Db, call: LiveCall): Promise<boolean> {
  const caller = await requireUser(db, call.caller.userId)
  const callee = await requireUser(db, call.callee.userId)
  const willing = (one: UserRow, other: UserRow): boolean =>
    !one.deleted && !sanctionOf(one) && !hasBlocked(one, other.id)
  const permitted = allows(await standingOf(db, caller), 'call')
  return permitted && willing(caller, callee) && willing(callee, caller)
}
