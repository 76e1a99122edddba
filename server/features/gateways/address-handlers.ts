import { ParlorError } from '../../../protocol/errors'
import type { Caller } from '../../dispatch/caller'
import { reads } from '../../dispatch/handler'
import { signedIn } from '../../dispatch/permissions'
import { findByLogin } from '../users/users'
import { gatewayMark } from './devices'

/** The one whose protocol knows people by nothing but their email addresses. */
const GATEWAY = 'socketchat'

function requireGateway({ gateway }: Caller): void {
  if (gateway === GATEWAY) return
  throw new ParlorError('conflict', `Email addresses name people on the gateway ${GATEWAY} only.`)
}

export const gatewayAddressHandlers = [
  reads('gateway.addresses', signedIn, async ({ db, caller }) => {
    requireGateway(caller)
    const addresses = await db
      .selectFrom('devices')
      .innerJoin('users', 'users.id', 'devices.user_id')
      .select(['user_id', 'email'])
      .where('token_hash', 'like', `${gatewayMark(GATEWAY)}%`)
      .where('email', '!=', '')
      .execute()
    return { addresses }
  }),

  reads(
    'gateway.find_address',
    signedIn,
    async ({ db, caller, params }) => {
      requireGateway(caller)
      return { user_id: (await findByLogin(db, params.email))?.id ?? null }
    },
    'address_lookups_per_hour',
  ),
]
