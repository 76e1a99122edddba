import type { Snapshot } from '../../../protocol/sync'
import type { Actor } from '../../dispatch/actor'
import type { Services } from '../../services'
import type { Db } from '../../store/tables'
import { readCategories } from '../categories/categories'
import { findChannelRow, fromOutside, isLockedTo, visibleChannels } from '../channels/channels'
import { membershipsOf } from '../channels/unread'
import { toMessage } from '../messages/rows'
import { oversightFor } from '../oversight/snapshot'
import { pollsSeenBy } from '../polls/views'
import { questionsSeenBy } from '../questions/views'
import { readSettings, serverInfo } from '../settings/settings'
import { unreadThreads } from '../threads/followers'
import { requireUser, toOwnUser, toUser, USER_COLUMNS } from '../users/users'
import { missedMessages, recentMessages } from './catch-up'
import { formatCursor, positionOf } from './cursors'
import { statusOf } from './presence'

export async function takeSnapshot(
  db: Db,
  { limits, lounge, post, presence, runId }: Services,
  actor: Actor,
  cursor?: string | null,
): Promise<Snapshot> {
  const userId = actor.id
  const { position } = await readSettings(db)
  const memberships = await membershipsOf(db, userId)
  const since = cursor ? await positionOf(db, cursor, position) : null
  const missed = since === null ? null : await missedMessages(db, userId, since, limits)
  const me = toOwnUser(await requireUser(db, userId))
  const users = await db
    .selectFrom('users')
    .select([...USER_COLUMNS, 'availability'])
    .where('confined_to', 'is', null)
    .orderBy('username_key')
    .execute()
  const online = await presence.online()
  const channels = await visibleChannels(db, actor)
  return {
    cursor: formatCursor(runId, position),
    server: await serverInfo(db, post),
    me,
    users: users.map(toUser),
    presence: users
      .filter(({ id }) => online.has(id))
      .map(({ id, availability }) => ({
        user_id: id,
        status: statusOf(online.get(id), availability),
      })),
    channels,
    memberships,
    threads: await unreadThreads(db, userId),
    polls: await pollsSeenBy(db, actor),
    rooms: await lounge.roomsAmong(channels.filter((channel) => !isLockedTo(channel, userId))),
    roles: actor.roles,
    categories: await readCategories(db),
    questions: await questionsSeenBy(db, actor),
    ...(await oversightFor(db, actor)),
    resumed: missed !== null,
    messages: (missed ?? (await recentMessages(db, memberships, limits))).map(toMessage),
  }
}

/** An audience is sent no messages, so its cursor does not tell how many the server has. */
export async function audienceSnapshot(
  db: Db,
  { post, runId }: Services,
  actor: Actor,
  channelId: string,
): Promise<Snapshot> {
  const me = await requireUser(db, actor.id)
  const channel = await findChannelRow(db, channelId)
  return {
    cursor: formatCursor(runId, 0),
    server: await serverInfo(db, post),
    me: toOwnUser(me),
    users: [toUser(me)],
    presence: [],
    channels: channel ? [fromOutside(channel)] : [],
    memberships: [],
    threads: [],
    polls: await pollsSeenBy(db, actor),
    rooms: [],
    roles: [],
    categories: [],
    announcements: [],
    questions: await questionsSeenBy(db, actor),
    open_reports: 0,
    resumed: false,
    messages: [],
  }
}
