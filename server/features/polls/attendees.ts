import { allows, PERSON_COLUMNS, standingsAmong, type Standing } from '../../dispatch/actor'
import type { ChannelRow, Db } from '../../store/tables'

/** A member of a channel, or one of its audience. */
export interface Attendee {
  id: string
  moderator: boolean
}

function attends(who: Standing, channel: ChannelRow): boolean {
  return who.confined_to ? who.confined_to === channel.id : allows(who, 'view', channel)
}

export async function attendeesOf(db: Db, channel: ChannelRow): Promise<Attendee[]> {
  const members = db.selectFrom('members').select('user_id').where('channel_id', '=', channel.id)
  const rows = await db
    .selectFrom('users')
    .select([...PERSON_COLUMNS, 'maker_id'])
    .where((row) => row.or([row('id', 'in', members), row('confined_to', '=', channel.id)]))
    .execute()
  return (await standingsAmong(db, rows))
    .filter((who) => attends(who, channel))
    .map((who) => ({ id: who.id, moderator: allows(who, 'manage_polls', channel) }))
}

/** By channel id, whether the viewer moderates there: for each they attend that has any `holding`. */
export async function attendedBy(
  db: Db,
  viewer: Standing,
  holding: 'polls' | 'questions',
  only?: string,
): Promise<Map<string, boolean>> {
  const joined = db.selectFrom('members').select('channel_id').where('user_id', '=', viewer.id)
  let query = db
    .selectFrom('channels')
    .selectAll()
    .where('id', 'in', viewer.confined_to ? [viewer.confined_to] : joined)
    .where((row) =>
      row.exists(
        row.selectFrom(holding).select('channel_id').whereRef('channel_id', '=', 'channels.id'),
      ),
    )
  if (only) query = query.where('id', '=', only)
  const channels = (await query.execute()).filter((one) => attends(viewer, one))
  return new Map(channels.map((one) => [one.id, allows(viewer, 'manage_polls', one)]))
}
