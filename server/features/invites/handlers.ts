import { ParlorError } from '../../../protocol/errors'
import type { Invite } from '../../../protocol/invites'
import { reads, writes } from '../../dispatch/handler'
import { permitted, anyone } from '../../dispatch/permissions'
import type { Links } from '../../links'
import type { InviteRow } from '../../store/tables'
import { audit } from '../oversight/audit'
import { checkTerms, invitesFor } from './access'
import { dismissAudience } from './audience'
import { createInvite, liveInvites, requireInvite, roomName } from './invites'

const HANDED_OUT = ['member', 'guest', 'audience'] as const

function toInvite(row: InviteRow, links: Links): Invite {
  const { id, code, created_by, created_at, expires_at, max_uses, uses } = row
  return {
    id,
    code,
    link: links.to('join', code),
    web_link: links.web({ kind: 'join', code }),
    role: HANDED_OUT.find((role) => role === row.role),
    channel_id: row.channel_id ?? undefined,
    created_by,
    created_at,
    expires_at,
    max_uses,
    uses,
  }
}

export const inviteHandlers = [
  writes('invite.create', permitted('invite'), async (request) => {
    const { db, params, actor, now, services } = request
    const channel = await checkTerms(db, actor, params)
    if ((await liveInvites(request, ...HANDED_OUT)).length >= services.limits.invites) {
      throw new ParlorError(
        'limit_exceeded',
        `A server can have at most ${services.limits.invites} invites. Revoke one first.`,
        { limit: 'invites' },
      )
    }
    const { role, max_uses, lifetime_ms } = params
    const details = { role, max_uses, expires_at: lifetime_ms === null ? null : now + lifetime_ms }
    const invite = await createInvite(request, {
      ...details,
      created_by: actor.id,
      channel_id: channel?.id ?? null,
    })
    await audit(request, actor.id, { action: 'invite.create', channel, details })
    return { invite: toInvite(invite, services.links) }
  }),

  reads('invite.list', permitted('invite'), async (request) => {
    const { db, actor, params, services } = request
    const live = await liveInvites(request, ...(params.all ? HANDED_OUT : ['member' as const]))
    const rows = await invitesFor(db, actor, live)
    return { invites: rows.map((row) => toInvite(row, services.links)) }
  }),

  writes('invite.revoke', permitted('invite'), async (request) => {
    const { db, actor, params, now } = request
    const named = db.selectFrom('invites').selectAll().where('id', '=', params.invite_id)
    const [invite] = await invitesFor(db, actor, await named.execute())
    if (!invite) throw new ParlorError('not_found', 'There is no such invite.')
    if (invite.revoked_at !== null) return {}
    await db.updateTable('invites').set({ revoked_at: now }).where('id', '=', invite.id).execute()
    await audit(request, actor.id, { action: 'invite.revoke', details: { role: invite.role } })
    return {}
  }),

  writes(
    'invite.dismiss_audience',
    permitted('invite'),
    async (request) => {
      const { db, actor } = request
      const { channel_id } = request.params
      const channel = await checkTerms(db, actor, { role: 'audience', channel_id })
      await dismissAudience(request, channel_id)
      await audit(request, actor.id, { action: 'invite.dismiss_audience', channel })
      return {}
    },
    'changes_per_second',
  ),

  reads('invite.check', anyone, async (request) => {
    const { db, params } = request
    const invite = await requireInvite(request, params.code)
    const inviter = await db
      .selectFrom('users')
      .select('username')
      .where((one) => one.and({ id: invite.created_by ?? '', deleted: 0 }))
      .executeTakeFirst()
    return {
      role: invite.role,
      invited_by: inviter?.username ?? null,
      channel_name: await roomName(db, invite),
    }
  }),
]
