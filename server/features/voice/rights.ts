import { ParlorError } from '../../../protocol/errors'
import type { Permission } from '../../../protocol/text/permissions'
import {
  allows,
  PERSON_COLUMNS,
  personOf,
  requirePermission,
  standingsAmong,
  type Standing,
} from '../../dispatch/actor'
import type { InChannel } from '../../dispatch/permissions'
import type { ChannelRow, Db } from '../../store/tables'
import { findChannelRow, membersAmong } from '../channels/channels'
import { hasBlocked } from '../channels/reach'
import { isOpen } from '../channels/viewers'
import { peopleAt, type Happening, type LiveRoom } from './room'

/** A group's sound does not pass through the server, so there one cannot be made to only listen. */
function seatTakes({ kind }: ChannelRow): Permission[] {
  return kind === 'group' ? ['join_voice', 'speak'] : ['join_voice']
}

function maySit(who: Standing, channel: ChannelRow): boolean {
  return seatTakes(channel).every((permission) => allows(who, permission, channel))
}

export function requireSeat({ actor, channel, readSeq }: InChannel): void {
  for (const permission of seatTakes(channel)) requirePermission(actor, permission, channel)
  if (readSeq !== null || isOpen(channel)) return
  throw new ParlorError(
    'password_required',
    'This channel is locked. Join it with its password first.',
  )
}

export async function isSilenced(db: Db, channel: ChannelRow, who: Standing): Promise<boolean> {
  return !allows(who, 'speak', channel) || (await mutedIn(db, channel.id)).includes(who.id)
}

async function mutedIn(db: Db, channelId: string): Promise<string[]> {
  const rows = await db
    .selectFrom('silences')
    .select('user_id')
    .where('channel_id', '=', channelId)
    .execute()
  return rows.map(({ user_id }) => user_id)
}

export async function whoCanBeRung(db: Db, group: ChannelRow, caller: Standing): Promise<string[]> {
  const members = await db
    .selectFrom('members')
    .innerJoin('users', 'users.id', 'user_id')
    .select([...PERSON_COLUMNS, 'blocked_ids'])
    .where('channel_id', '=', group.id)
    .execute()
  const { id: callerId, roles } = caller
  return members
    .filter((row) => !hasBlocked(row, callerId) && maySit({ ...personOf(row), roles }, group))
    .map(({ id }) => id)
}

/** A channel that was deleted allows nobody. */
export async function rightsIn(db: Db, room: LiveRoom): Promise<Happening> {
  const channel = await findChannelRow(db, room.channelId)
  if (!channel) return { kind: 'rights', allowed: [], silenced: [] }
  const present = peopleAt(room)
  const rows = await db
    .selectFrom('users')
    .select([...PERSON_COLUMNS, 'blocked_ids', 'maker_id'])
    .where('id', 'in', isOpen(channel) ? present : await membersAmong(db, channel.id, present))
    .where('deleted', '=', 0)
    .execute()
  const people = await standingsAmong(
    db,
    rows.filter(
      (row) => !(room.ringing?.userIds.includes(row.id) && hasBlocked(row, room.callerId)),
    ),
  )
  const speechless = people.filter((who) => !allows(who, 'speak', channel))
  return {
    kind: 'rights',
    allowed: people.filter((who) => maySit(who, channel)).map(({ id }) => id),
    silenced: [...(await mutedIn(db, channel.id)), ...speechless.map(({ id }) => id)],
  }
}
