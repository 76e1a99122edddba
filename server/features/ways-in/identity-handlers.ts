import { ParlorError } from '../../../protocol/errors'
import { findActor, requireConfirmed } from '../../dispatch/actor'
import { inSteps, writes } from '../../dispatch/handler'
import type { Db } from '../../store/tables'
import { fullAccounts } from '../account/rules'
import { markConfirmed } from '../auth/devices'
import { requireUser } from '../users/users'
import { beginFlow, checkArrival, endFlow } from './flows'
import {
  describeIdentities,
  findIdentity,
  linkIdentity,
  refuseShedding,
  refuseUnmapped,
  requireOwnIdentity,
  unlinkIdentity,
} from './identities'

async function refuseSecondLink(db: Db, userId: string, wayId: string): Promise<void> {
  const linked = (await describeIdentities(db, userId)).find(({ way_id }) => way_id === wayId)
  if (linked)
    throw new ParlorError('conflict', `You have already linked an account at ${linked.name}.`)
}

export const identityHandlers = [
  inSteps('identity.start', fullAccounts, async (request) => {
    const { actor, params, services } = request
    await services.store.read(async ({ db }) => {
      if (params.purpose === 'link') {
        await refuseSecondLink(db, actor.id, params.way_id)
        requireConfirmed(actor, services.limits)
      } else if ((await requireUser(db, actor.id)).password_hash) {
        throw new ParlorError('conflict', 'Confirm with your password.')
      }
    })
    return beginFlow(request, params.purpose, actor.deviceId)
  }),

  inSteps('identity.finish', fullAccounts, async (request) => {
    const { caller, services } = request
    const { flow, way, visitor } = await checkArrival(request, request.actor.deviceId)
    await services.store.write(async (unit) => {
      const { db } = unit
      const actor = await findActor(db, caller.identity)
      await endFlow(unit, flow)
      if (flow.purpose === 'confirm') {
        await requireOwnIdentity(db, way, visitor, actor.id)
        return markConfirmed(unit, actor.deviceId)
      }
      refuseUnmapped(way, visitor.traits)
      await refuseSecondLink(db, actor.id, way.id)
      if (await findIdentity(db, way, visitor)) {
        throw new ParlorError(
          'conflict',
          `That ${way.name} account is linked to someone else here.`,
        )
      }
      await linkIdentity({ ...unit, services }, way, visitor, actor.id)
    })
    return {}
  }),

  writes('identity.unlink', fullAccounts, async (request) => {
    const { db, actor, params, services } = request
    const identities = await describeIdentities(db, actor.id)
    if (!identities.some(({ way_id }) => way_id === params.way_id)) {
      throw new ParlorError('not_found', 'You have linked no such account.', { field: 'way_id' })
    }
    if (identities.length === 1 && !(await requireUser(db, actor.id)).password_hash) {
      throw new ParlorError('conflict', 'That is your only way into this account, so it must stay.')
    }
    await refuseShedding(db, actor)
    requireConfirmed(actor, services.limits)
    await unlinkIdentity(request, params.way_id, actor.id)
    return {}
  }),
]
