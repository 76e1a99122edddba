import { ParlorError } from '../../../protocol/errors'
import { findActor, requireConfirmed } from '../../dispatch/actor'
import { inSteps, reads, writes, type Work } from '../../dispatch/handler'
import { anyone, permitted } from '../../dispatch/permissions'
import type { Db } from '../../store/tables'
import { fullAccounts } from '../account/rules'
import { markConfirmed } from '../auth/devices'
import { requireUser } from '../users/users'
import { beginFlow, checkArrival, endFlow, over } from './flows'
import {
  describeIdentities,
  findIdentity,
  linkIdentity,
  refuseShedding,
  refuseUnmapped,
  requireOwnIdentity,
  unlinkIdentity,
} from './identities'
import { requireKnownSite, starterOf, takeOffer } from './link-offers'
import type { Visitor } from './visitor'
import { requireProvider, type Way } from './ways'

async function refuseSecondLink(db: Db, userId: string, wayId: string): Promise<void> {
  const linked = (await describeIdentities(db, userId)).find(({ way_id }) => way_id === wayId)
  if (linked)
    throw new ParlorError('conflict', `You have already linked an account at ${linked.name}.`)
}

async function link(work: Work, way: Way, visitor: Visitor, userId: string): Promise<void> {
  refuseUnmapped(way, visitor.traits)
  await refuseSecondLink(work.db, userId, way.id)
  if (await findIdentity(work.db, way, visitor))
    throw new ParlorError('conflict', `That ${way.name} account is linked to someone else here.`)
  await linkIdentity(work, way, visitor, userId)
}

export const identityHandlers = [
  inSteps('identity.start', fullAccounts, async (request) => {
    const { actor, params, services } = request
    if (params.return_url) requireKnownSite(services, params.return_url)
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
      await link({ ...unit, services }, way, visitor, actor.id)
    })
    return {}
  }),

  inSteps('identity.accept', anyone, async ({ params, services }) => {
    const flow = await services.store.write((unit) => takeOffer(unit, params.ticket))
    if (!flow?.return_url || !flow.visitor) throw over()
    const { return_url } = flow
    const visitor = JSON.parse(flow.visitor) as Visitor
    try {
      await services.store.write(async (unit) => {
        const { id } = await starterOf(unit.db, flow)
        await link({ ...unit, services }, await requireProvider(unit.db, flow.way_id), visitor, id)
      })
      return { return_url, linked: true }
    } catch (error) {
      if (error instanceof ParlorError) return { return_url, linked: false }
      throw error
    }
  }),

  reads('member.subjects', permitted('manage_roles'), async ({ db, params }) => {
    if (params.user_ids.length === 0) return { subjects: {} }
    const rows = await db
      .selectFrom('identities')
      .innerJoin('ways_in', 'ways_in.id', 'identities.way_id')
      .select(['user_id', 'subject'])
      .where('kind', '=', 'token')
      .where('user_id', 'in', params.user_ids)
      .execute()
    return { subjects: Object.fromEntries(rows.map(({ user_id, subject }) => [user_id, subject])) }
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
