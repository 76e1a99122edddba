import { ParlorError } from '../../../protocol/errors'
import { findActor, requireAbove, requireConfirmed, requirePermission } from '../../dispatch/actor'
import { inSteps, reads, writes } from '../../dispatch/handler'
import { permitted, signedIn } from '../../dispatch/permissions'
import { apply, redeemRegistration } from '../auth/registrations'
import { audit } from '../oversight/audit'
import { requireUser } from '../users/users'
import { refuseShedding } from '../ways-in/identities'
import { deleteAccount } from './deletion'
import { finishErasures } from './erasure'
import { exportStatus, startExport } from './export-job'
import { guests } from './rules'
import { securityHandlers } from './security-handlers'
import { upgradeGuest } from './upgrade'

export const accountHandlers = [
  ...securityHandlers,

  inSteps('account.upgrade', guests, (request) =>
    apply(request, ['member'], (unit, applicant) => upgradeGuest(unit, request, applicant)),
  ),

  inSteps('account.verify', guests, (request) =>
    redeemRegistration(request, (unit, applicant) => upgradeGuest(unit, request, applicant)),
  ),

  writes('account.export', signedIn, (request) => startExport(request, request.actor.id)),

  reads('account.export_status', signedIn, (request) => exportStatus(request, request.actor.id)),

  inSteps('account.delete', signedIn, async ({ caller, params: { messages }, services }) => {
    await services.store.write(async (unit) => {
      const actor = await findActor(unit.db, caller.identity)
      if (actor.role === 'owner') {
        throw new ParlorError('conflict', 'Make someone else the owner of the server first.')
      }
      await refuseShedding(unit.db, actor)
      requireConfirmed(actor, services.limits)
      const user = await requireUser(unit.db, actor.id)
      const farewell = 'You have deleted this account.'
      // A client that is told it is signed out hangs up, and would miss the reply.
      await deleteAccount({ ...unit, services }, user, messages, farewell, caller.socket?.id)
      await audit(unit, user.id, { action: 'account.delete', details: { messages } })
    })
    await finishErasures(services)
    return {}
  }),

  inSteps('member.delete', permitted('delete_accounts'), async ({ caller, params, services }) => {
    const { user_id, messages } = params
    await services.store.write(async (unit) => {
      const actor = await findActor(unit.db, caller.identity)
      requirePermission(actor, 'delete_accounts')
      const user = await requireUser(unit.db, user_id)
      requireAbove(actor, user)
      requireConfirmed(actor, services.limits)
      await deleteAccount(
        { ...unit, services },
        user,
        messages,
        'An admin has deleted this account.',
      )
      await audit(unit, actor.id, { action: 'member.delete', user_id, details: { messages } })
    })
    await finishErasures(services)
    return {}
  }),
]
