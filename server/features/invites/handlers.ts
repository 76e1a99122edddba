import { ParlorError } from '../../../protocol/errors'
import type { Invite } from '../../../protocol/invites'
import { reads, writes } from '../../dispatch/handler'
import { permitted, anyone } from '../../dispatch/permissions'
import type { Links } from '../../links'
import type { InviteRow } from '../../store/tables'
import { requireUser } from '../users/users'
import { createInvite, liveInvites, requireInvite } from './invites'

function toInvite(row: InviteRow, links: Links): Invite {
  const { id, code, created_by, created_at, expires_at, max_uses, uses } = row
  const link = links.to('join', code)
  return { id, code, link, created_by, created_at, expires_at, max_uses, uses }
}

export const inviteHandlers = [
  writes('invite.create', permitted('invite'), async (request) => {
    const { params, actor, now, services } = request
    if ((await liveInvites(request, 'member')).length >= services.limits.invites) {
      throw new ParlorError(
        'limit_exceeded',
        `A server can have at most ${services.limits.invites} invites. Revoke one first.`,
        { limit: 'invites' },
      )
    }
    const invite = await createInvite(request, {
      role: 'member',
      created_by: actor.id,
      expires_at: params.lifetime_ms === null ? null : now + params.lifetime_ms,
      max_uses: params.max_uses,
    })
    return { invite: toInvite(invite, services.links) }
  }),

  reads('invite.list', permitted('invite'), async (request) => {
    const rows = await liveInvites(request, 'member')
    return { invites: rows.map((row) => toInvite(row, request.services.links)) }
  }),

  writes('invite.revoke', permitted('invite'), async ({ db, params, now }) => {
    const revoked = await db
      .updateTable('invites')
      .set({ revoked_at: now })
      .where('id', '=', params.invite_id)
      .returning('id')
      .executeTakeFirst()
    if (!revoked) throw new ParlorError('not_found', 'There is no such invite.')
    return {}
  }),

  reads('invite.check', anyone, async (request) => {
    const { role, created_by } = await requireInvite(request, request.params.code)
    const inviter = created_by === null ? null : await requireUser(request.db, created_by)
    return { role, invited_by: inviter?.username ?? null }
  }),
]
