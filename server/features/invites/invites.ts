import { ParlorError } from '../../../protocol/errors'
import { newId, newSecret } from '../../secrets'
import type { Unit } from '../../store/store'
import type { Db, InviteRow } from '../../store/tables'
import { findOwner } from '../users/users'

const DAY = 24 * 60 * 60 * 1000

type Terms = Pick<InviteRow, 'role' | 'created_by' | 'expires_at' | 'max_uses'> &
  Partial<Pick<InviteRow, 'channel_id'>>

export async function createInvite({ db, now }: Unit, terms: Terms): Promise<InviteRow> {
  // Dead invites are kept for a while, to tell latecomers why theirs does not work.
  const longAgo = now - 90 * DAY
  await db
    .deleteFrom('invites')
    .where((row) => row.or([row('expires_at', '<', longAgo), row('revoked_at', '<', longAgo)]))
    .execute()
  const invite: InviteRow = {
    id: newId(),
    code: newSecret(),
    created_at: now,
    uses: 0,
    revoked_at: null,
    channel_id: null,
    ...terms,
  }
  await db.insertInto('invites').values(invite).execute()
  return invite
}

/** Newest first. */
export function liveInvites(
  { db, now }: Unit,
  ...roles: InviteRow['role'][]
): Promise<InviteRow[]> {
  const channels = db.selectFrom('channels').select('id')
  return db
    .selectFrom('invites')
    .selectAll()
    .where('role', 'in', roles)
    .where((row) => row.or([row('channel_id', 'is', null), row('channel_id', 'in', channels)]))
    .where('revoked_at', 'is', null)
    .where((row) => row.or([row('expires_at', 'is', null), row('expires_at', '>', now)]))
    .where((row) => row.or([row('max_uses', 'is', null), row('uses', '<', row.ref('max_uses'))]))
    .orderBy('created_at', 'desc')
    .orderBy('id', 'desc')
    .execute()
}

export async function revokeInvitesBy({ db, now }: Unit, userId: string): Promise<void> {
  await db
    .updateTable('invites')
    .set({ revoked_at: now })
    .where('created_by', '=', userId)
    .where('revoked_at', 'is', null)
    .execute()
}

/** Or those who have left a channel could still follow its polls and questions, as its audience. */
export async function revokeAudienceInvites(
  { db, now }: Unit,
  channelId: string,
  leaverIds: string[],
): Promise<void> {
  if (leaverIds.length === 0) return
  const leavers = new Set<string | null>(leaverIds)
  const invites = await db
    .selectFrom('invites')
    .select(['id', 'created_by'])
    .where('channel_id', '=', channelId)
    .where('revoked_at', 'is', null)
    .execute()
  for (const { id } of invites.filter(({ created_by }) => leavers.has(created_by)))
    await db.updateTable('invites').set({ revoked_at: now }).where('id', '=', id).execute()
}

function refuse(message: string): never {
  throw new ParlorError('invite_invalid', message, { field: 'invite' })
}

export async function requireInvite({ db, now }: Unit, code: string): Promise<InviteRow> {
  const invite = await db
    .selectFrom('invites')
    .selectAll()
    .where('code', '=', code.toLowerCase())
    .executeTakeFirst()
  if (!invite) refuse('This invite is unknown here. Check that you copied the whole link.')
  if (invite.role === 'owner' && (await findOwner(db))) {
    refuse('This invite is used up: the server has its owner. Sign in, or ask for a new one.')
  }
  if (invite.revoked_at !== null) refuse('This invite was revoked. Ask for a new one.')
  if ((invite.expires_at ?? Infinity) <= now) refuse('This invite has expired. Ask for a new one.')
  if (invite.uses >= (invite.max_uses ?? Infinity)) {
    refuse('This invite is used up. Ask for a new one.')
  }
  if (invite.channel_id !== null && (await roomName(db, invite)) === undefined) {
    refuse('The room that this invite was for is gone.')
  }
  return invite
}

export async function roomName(db: Db, { channel_id }: InviteRow): Promise<string | undefined> {
  if (channel_id === null) return undefined
  const room = db.selectFrom('channels').select('name').where('id', '=', channel_id)
  return (await room.executeTakeFirst())?.name
}

/** The same code until it is used, and null from then on. */
export async function ownerInviteCode(unit: Unit): Promise<string | null> {
  if (await findOwner(unit.db)) return null
  const [waiting] = await liveInvites(unit, 'owner')
  const terms: Terms = { role: 'owner', created_by: null, expires_at: null, max_uses: 1 }
  return (waiting ?? (await createInvite(unit, terms))).code
}

/** An invite in the server's own name, with at least a day left in which to pass it on. */
export async function standingInviteCode(unit: Unit): Promise<string> {
  const waiting = (await liveInvites(unit, 'member')).find(
    ({ created_by, expires_at }) => created_by === null && (expires_at ?? 0) > unit.now + DAY,
  )
  const expires_at = unit.now + 7 * DAY
  const terms: Terms = { role: 'member', created_by: null, expires_at, max_uses: null }
  return (waiting ?? (await createInvite(unit, terms))).code
}
