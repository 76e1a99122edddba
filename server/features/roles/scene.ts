import type { Role } from '../../../protocol/roles'
import { PERSON_COLUMNS, readRoles, type PersonRow } from '../../dispatch/actor'
import type { ChannelRow, Db } from '../../store/tables'

/** What a change can touch. A part that is left out means all. */
export interface Scope {
  userIds?: string[]
  channelId?: string
}

/** All that decides permissions within a scope, at one moment. */
export interface Scene {
  roles: Role[]
  people: Map<string, PersonRow>
  channels: Map<string, ChannelRow>
}

/** Roles decide nothing of what an audience sees, or of what is seen in a direct conversation. */
export async function survey(db: Db, { userIds, channelId }: Scope): Promise<Scene> {
  let people = db
    .selectFrom('users')
    .select(PERSON_COLUMNS)
    .where('confined_to', 'is', null)
    .where('deleted', '=', 0)
  let channels = db.selectFrom('channels').selectAll().where('kind', '!=', 'dm')
  if (channelId) channels = channels.where('id', '=', channelId)
  if (userIds) {
    const joined = db.selectFrom('members').select('channel_id').where('user_id', 'in', userIds)
    people = people.where('id', 'in', userIds)
    channels = channels.where((row) =>
      row.or([row('kind', '=', 'public'), row('id', 'in', joined)]),
    )
  }
  return {
    roles: await readRoles(db),
    people: new Map((await people.execute()).map((row) => [row.id, row])),
    channels: new Map((await channels.execute()).map((row) => [row.id, row])),
  }
}
