import { hasCode, ParlorError } from '../../../protocol/errors'
import type { Work } from '../../dispatch/handler'
import type { Unit } from '../../store/store'
import type { Db, InviteRow } from '../../store/tables'
import { findGeneral } from '../channels/channels'
import { requireInvite } from '../invites/invites'
import { appendMessage } from '../messages/messages'
import { readSettings } from '../settings/settings'
import { requireUser } from '../users/users'

type Kind = InviteRow['role']

const ONLY_FOR: Record<Kind, string> = {
  owner: 'This invite is for the server’s owner, who needs an account with a password.',
  member: 'This invite is for making an account.',
  guest: 'This invite is for guests. Ask for another to make an account.',
  audience: 'This invite is for polls and questions only. Ask for another to make an account.',
}

/** The invite that lets someone in, or null if the server is open and they need none. */
export async function admission(
  unit: Unit,
  code: string | null | undefined,
  accepted: Kind[],
): Promise<InviteRow | null> {
  const open = (await readSettings(unit.db)).joining === 'open'
  if (!code) {
    if (open) return null
    throw new ParlorError('invite_required', 'This server needs an invite. Ask its owner for one.')
  }
  const invite = await requireInvite(unit, code).catch((error: unknown) => {
    if (open && hasCode(error, 'invite_invalid')) return null
    throw error
  })
  if (!invite || accepted.includes(invite.role)) return invite
  if (open && invite.role !== 'owner') return null
  throw new ParlorError('invite_invalid', ONLY_FOR[invite.role], { field: 'invite' })
}

export async function countUse(db: Db, invite: InviteRow | null): Promise<void> {
  if (!invite) return
  await db
    .updateTable('invites')
    .set((row) => ({ uses: row('uses', '+', 1) }))
    .where('id', '=', invite.id)
    .execute()
}

export async function postJoined(work: Work, user_id: string): Promise<void> {
  const { id: channel_id } = await findGeneral(work.db)
  const user = await requireUser(work.db, user_id)
  await appendMessage(work, work.services.runId, {
    channel_id,
    author_id: user_id,
    client_id: null,
    text: `${user.username} joined`,
    notice: { kind: 'joined', user_id },
  })
}
