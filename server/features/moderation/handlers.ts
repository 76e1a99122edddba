import { requirePermission, sanctionOf } from '../../dispatch/actor'
import { reads, writes } from '../../dispatch/handler'
import { permitted, signedIn } from '../../dispatch/permissions'
import { requireUser } from '../users/users'
import { superiorsWho } from './access'
import { block, unblock } from './blocks'
import { listMembers, toMembers } from './members'
import { imposeBan, imposeSilence, kick, liftSanction } from './sanctions'

const staff = permitted('silence', 'kick', 'ban', 'manage_roles', 'delete_accounts')

function endOf(now: number, duration_ms: number | null | undefined): number | null {
  return duration_ms ? now + duration_ms : null
}

export const moderationHandlers = [
  writes(
    'user.block',
    signedIn,
    async (request) => {
      await block(request, request.actor.id, request.params.user_id)
      return {}
    },
    'changes_per_second',
  ),

  writes(
    'user.unblock',
    signedIn,
    async (request) => {
      await unblock(request, request.actor.id, request.params.user_id)
      return {}
    },
    'changes_per_second',
  ),

  writes(
    'user.silence',
    superiorsWho('silence'),
    async (request) => {
      const { actor, user, now, params } = request
      await imposeSilence(request, actor.id, user, params.reason, endOf(now, params.duration_ms))
      return {}
    },
    'changes_per_second',
  ),

  writes(
    'user.kick',
    superiorsWho('kick'),
    async (request) => {
      await kick(request, request.actor.id, request.user, request.params.reason)
      return {}
    },
    'changes_per_second',
  ),

  writes(
    'user.ban',
    superiorsWho('ban'),
    async (request) => {
      const { actor, user, now, params } = request
      await imposeBan(request, actor.id, user, params.reason, endOf(now, params.duration_ms))
      return {}
    },
    'changes_per_second',
  ),

  writes(
    'user.reactivate',
    superiorsWho('silence', 'ban'),
    async (request) => {
      const { actor, user, now } = request
      const sanction = sanctionOf(user, now)
      if (!sanction) return {}
      requirePermission(actor, sanction.kind === 'banned' ? 'ban' : 'silence')
      await liftSanction(request, actor.id, user)
      return {}
    },
    'changes_per_second',
  ),

  reads('member.get', staff, async ({ db, params }) => {
    const [member] = await toMembers(db, [await requireUser(db, params.user_id)])
    return { member: member! }
  }),

  reads('member.list', staff, (request) => listMembers(request, request.params)),
]
