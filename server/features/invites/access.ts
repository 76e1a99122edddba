import { ParlorError } from '../../../protocol/errors'
import { rankOf } from '../../../protocol/text/permissions'
import { allows, requirePermission, type Actor } from '../../dispatch/actor'
import { findJoined } from '../../dispatch/permissions'
import { noSuchChannel } from '../../dispatch/refusals'
import type { ChannelRow, Db, InviteRow } from '../../store/tables'

/** Nobody lets others in above their own rank. */
function mayAdmitMembers(actor: Actor): boolean {
  return rankOf(actor.roles, actor) >= rankOf(actor.roles, { id: '', role: 'member' })
}

/** Throws unless the actor may make such an invite. Gives the room, if it is for an audience. */
export async function checkTerms(
  db: Db,
  actor: Actor,
  { role, channel_id }: { role: InviteRow['role']; channel_id?: string },
): Promise<ChannelRow | undefined> {
  if ((role === 'audience') !== (channel_id !== undefined)) {
    throw new ParlorError(
      'invalid_request',
      'An invite for an audience names a channel, and no other invite does.',
      { field: 'channel_id' },
    )
  }
  if (role === 'member' && !mayAdmitMembers(actor)) {
    throw new ParlorError('forbidden', 'As a guest, you can invite only guests.')
  }
  if (channel_id === undefined) return undefined
  const channel = (await findJoined(db, actor, channel_id))?.channel
  if (!channel) throw noSuchChannel()
  if (channel.kind === 'dm' || channel.kind === 'group') {
    throw new ParlorError('invalid_request', 'Only a channel can have an audience.', {
      field: 'channel_id',
    })
  }
  requirePermission(actor, 'manage_polls', channel)
  return channel
}

/** An invite is a way in, so it is shown only to those who could get as far without it. */
export async function invitesFor(db: Db, actor: Actor, rows: InviteRow[]): Promise<InviteRow[]> {
  const joined = db.selectFrom('members').select('channel_id').where('user_id', '=', actor.id)
  const rooms = await db
    .selectFrom('channels')
    .selectAll()
    .where('id', 'in', db.selectFrom('invites').select('invites.channel_id'))
    .where((row) =>
      row.or([
        row('id', 'in', joined),
        row.and([row('kind', '=', 'public'), row('password_hash', 'is', null)]),
      ]),
    )
    .execute()
  const kept = new Set(
    rooms.filter((one) => allows(actor, 'manage_polls', one)).map(({ id }) => id),
  )
  return rows.filter(({ role, channel_id }) =>
    channel_id === null ? role === 'guest' || mayAdmitMembers(actor) : kept.has(channel_id),
  )
}
